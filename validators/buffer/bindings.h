/* For the families that bind and use buffers. */
#pragma once

#include "validators/check.h"

/* The whole buffer, for a call that has no range. */
static inline Span read_span(const Check *check, const Buffer *buffer)
{
    return (Span){arg(check, ARG_offset).i, arg_or(check, ARG_size, arg_or(check, ARG_length, buffer->size))};
}

/* As the bits of glMapBufferRange, also for glMapBuffer. */
GLbitfield read_map_access(const Check *check);

/* Makes the buffer if the name has none yet, as binding it does. Null for name 0. Borrowed. */
Buffer *buffer_for_name(Check *check, GLuint name);

/* Where the context keeps the binding of a target, or null. */
Buffer **buffer_binding(Context *context, GLenum target);

/* Sets one of the ranges from the call's `buffer`, `offset` and `size`. */
void bind_range(Check *check, BufferRanges *ranges, GLuint index);

/* For a buffer that GL itself can now write to, or null. */
void give_up_content(Buffer *buffer);

/* The buffer of that name, borrowed. Reports it when there is none. */
const Buffer *check_buffer_name(Check *check, GLuint name);

/* For a call that makes the buffer if the name has none: reports a name that glGenBuffers did not give, on
 * the targets that need that. */
void check_buffer_generated(Check *check, GLuint name, const Feature *needed);

/* The targets on which that holds for glBindBuffer. */
extern const Feature generated_buffer_names;

/* Reports that no buffer is bound to the target, with the call that left it so. */
void report_unbound_buffer(Check *check, GLenum target);

/* These name the buffer in the last finding, with the call that gave it storage, or that mapped it. */
void mention_storage(Check *check, const Buffer *buffer);
void mention_mapping(Check *check, const Buffer *buffer);
