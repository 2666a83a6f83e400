/* What goes into a display list, and which lists a call runs. GL 4.6 compatibility §21.4. */
#pragma once

#include "api/semantics.h"

/* Whether it goes into a list that is open, rather than being made at once. */
bool call_is_compiled(const Call *call);

/* For glCallList and glCallLists. The count is 0 unless the record holds names of a valid type. `base` is
 * that of glListBase. */
bool call_lists_are_known(const Call *call);
size_t call_list_count(const Call *call);
GLuint call_list_at(const Call *call, GLuint base, size_t index);
