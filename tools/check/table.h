/* The portability table in words. The report's page has some of the same. */
#pragma once

#include "tools/check/portability.h"

/* The whole table. `ending` is empty, or says why the trace is not a whole run. */
void table_describe(const Portability *portability, const Validator *validator, const Text *ending,
                    Text *text);

/* Adds "GL_MAX_TEXTURE_SIZE 4096, where gles3.0 promises only 2048 (call 12, glTexImage2D)", if the calls
 * need more of that limit than the target's least driver has. Returns whether they do. */
bool table_describe_limit(const Requirements *requirements, const Target *target, LimitId limit, Text *text);

/* Adds "that clears 12 of the 720 errors". */
void table_describe_cure(const Outlook *outlook, Text *text);
