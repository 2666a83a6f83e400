/* For the families that bind buffers. */
#pragma once

#include "validators/check.h"

/* Makes the buffer if the name has none yet, as binding it does. Null for name 0. Borrowed. */
Buffer *buffer_for_name(Check *check, GLuint name);

/* Where the context keeps the binding of a target, or null. */
Buffer **buffer_binding(Context *context, GLenum target);
