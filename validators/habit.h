/* Tells what a program does frame after frame from what it does now and then. */
#pragma once

#include "api/types.h"

/* The frames may lie a few apart, as with several windows, a video that is slower than the game, or objects
 * that take turns. */
enum { HABIT_GAP = 4 };

/* Starts as zeros. */
typedef struct Habit {
    uint64_t frame;  /* the last in which it happened */
    uint64_t frames; /* in how many close ones it has */
} Habit;

/* Notes that it happens in this frame, and returns in how many close frames it now has. */
static inline uint64_t habit_repeat(Habit *habit, uint64_t frame)
{
    if (frame - habit->frame > HABIT_GAP)
        habit->frames = 0;
    habit->frames += !habit->frames || frame != habit->frame;
    habit->frame = frame;
    return habit->frames;
}
