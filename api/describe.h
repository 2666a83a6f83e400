/* Calls as C-like text, for people. */
#pragma once

#include "api/call.h"
#include "api/text.h"

/* Whether an integer argument, or the result, holds an enum: a GLenum does, and so do glTexImage2D's
 * `internalformat` and glTexParameteri's `param` for some values of `pname`. */
bool argument_is_enum(const Call *call, int index);

/* The name of such an argument's value, or null when it is best shown as a number. */
const char *argument_enum_name(const Call *call, int index);

/* GL_COLOR_BUFFER_BIT|GL_DEPTH_BUFFER_BIT, with bits that have no name as one hexadecimal number. */
void describe_bitfield(Text *text, EnumGroup group, uint32_t bits);

/* One argument, or the result. Long arrays and strings are cut short. Safe for a terminal. */
void describe_argument(Text *text, const Call *call, int index);

/* glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 100, 64, 0), without its result. */
void describe_call(Text *text, const Call *call);
