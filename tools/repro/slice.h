/* Chooses the steps of a reproducer. A slice borrows them from the tracker. */
#pragma once

#include "tools/repro/tracker.h"

typedef struct Slice {
    const Tracker *tracker;
    Step **steps; /* in order, ending with the chosen call; only those that are `kept` count */
    size_t count;
    bool in_window; /* the finding does not show on a pbuffer */
    bool confirmed; /* the validator makes the same findings on these steps alone */
} Slice;

/* The fewest steps that show the chosen call's findings. When no rule speaks for that call, all that it
 * depends on. Free `steps`. */
Slice slice_choose(Tracker *tracker);
