/* What the files of this folder share. */
#pragma once

#include "validators/framebuffer/planes.h"

extern const Handler limiter_handlers[], masked_clear_handlers[], futile_draw_handlers[], number_handlers[],
    repeat_handlers[];

/* For a draw that uses a buffer which its clear has not reached. */
void check_blocked_clears(Check *check);

enum { FRAME_AFTER_FRAME = 8 };
