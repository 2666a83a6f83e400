/* A run of close frames in which the number of objects of one kind has reached a new height. */
#pragma once

#include "api/types.h"

enum {
    LONGEST_PAUSE = 64,  /* frames without a new height, after which a growth has ended */
    LEAK_FRAMES = 260,   /* how long it must last to be a leak, */
    GROWING_FRAMES = 60, /* and in how many of those frames the number must rise */
};

typedef struct Growth {
    uint64_t began_at; /* a call's number */
    uint64_t first_frame, last_frame, frames;
    size_t first_count, highest_count;
} Growth;

/* For a call that has brought the number to `count`. Returns whether that is a new height. */
static inline bool growth_follow(Growth *growth, uint64_t call, uint64_t frame, size_t count)
{
    if (!growth->began_at || frame - growth->last_frame > LONGEST_PAUSE)
        *growth = (Growth){call, frame, frame, 1, count, count};
    if (count <= growth->highest_count)
        return false;
    growth->highest_count = count;
    growth->frames += frame != growth->last_frame;
    growth->last_frame = frame;
    return true;
}

static inline bool growth_is_lasting(const Growth *growth)
{
    return growth->frames >= GROWING_FRAMES && growth->last_frame - growth->first_frame >= LEAK_FRAMES;
}
