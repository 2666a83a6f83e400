/* What the files of this folder share. */
#pragma once

#include "validators/framebuffer/planes.h"

extern const Handler limiter_handlers[], masked_clear_handlers[], futile_draw_handlers[], number_handlers[],
    repeat_handlers[];

/* For a draw that uses a buffer which its clear has not reached. */
void check_blocked_clears(Check *check);

/* Takes in a frame, and returns whether the streak is long enough to be called frame after frame. */
static inline bool streak_extend(Streak *streak, uint64_t frame)
{
    enum { ENOUGH_FRAMES = 8 };
    if (!streak->frames || frame > streak->first_frame + streak->frames)
        streak->first_frame = frame;
    streak->frames = frame - streak->first_frame + 1;
    return streak->frames >= ENOUGH_FRAMES;
}
