/* The parts of the family of WebGL's own restrictions. */
#pragma once

#include "validators/program/program.h"

extern const Handler webgl_attribute_handlers[], webgl_buffer_handlers[], webgl_draw_handlers[],
    webgl_location_handlers[], webgl_setting_handlers[];

/* For the offset of a call that has a `type`. */
void check_offset(Check *check, int64_t offset);

/* What WebGL demands of the state at a draw. The program is known. */
void check_attribute_buffers(Check *check);
void check_attribute_sources(Check *check, const Program *program);
void check_divisors(Check *check, const Program *program);
void check_recorded_buffers(Check *check);
void check_stencil_faces(Check *check);

/* For a buffer that the call uses other than by recording into it, or null. */
void check_not_feedback_buffer(Check *check, const Buffer *buffer, const char *use);

void stencil_create(Context *context);
