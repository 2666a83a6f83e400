/* For the families that bind buffers. */
#pragma once

#include "validators/check.h"

/* Makes the buffer if the name has none yet, as binding it does. Null for name 0. Borrowed. */
Buffer *buffer_for_name(Check *check, GLuint name);

/* Where the context keeps the binding of a target, or null. */
Buffer **buffer_binding(Context *context, GLenum target);

/* Sets one of the ranges from the call's `buffer`, `offset` and `size`. */
void bind_range(Check *check, BufferRanges *ranges, GLuint index);

/* For a buffer that GL itself can now write to, or null. */
void give_up_content(Buffer *buffer);

/* For a buffer that is being deleted. */
void unbind_ranges(Context *context, const Buffer *buffer);

extern const Handler buffer_range_handlers[];
