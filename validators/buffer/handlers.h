/* What the files of this folder share. */
#pragma once

#include "validators/check.h"

extern const Handler buffer_handlers[], vertex_array_handlers[], pointer_handlers[], array_draw_handlers[];

/* Makes the buffer if the name has none yet, as binding it does. Null for name 0. Borrowed. */
Buffer *buffer_for_name(Check *check, GLuint name);

/* Where the context keeps the binding of a target, or null. */
Buffer **buffer_binding(Context *context, GLenum target);

/* Where an array's pointer is set: reports a target's ban on client arrays or on the default vertex array. */
void check_array_source(Check *check, bool is_client_array);

void vertex_array_reset(VertexArray *array);
void vertex_array_release(void *array);

/* Both must be valid. Copies all but the Object. */
void vertex_array_copy(VertexArray *to, const VertexArray *from);
