/* The state that can leave a clear or a draw without effect, but for what draw/ has. */
#pragma once

#include "validators/habit.h"

typedef struct Box {
    int64_t x, y, width, height;
    uint64_t set_at; /* 0 for the initial one, which has the size of the context's first surface */
} Box;

typedef enum Mask { MASK_COLOR, MASK_DEPTH, MASK_STENCIL, MASK_COUNT } Mask;

/* What glPushAttrib saves of it. */
typedef struct Limiters {
    Box viewport, scissor; /* those of index 0 */
    bool scissor_test, stencil_test;
    GLuint stencil_blocked; /* the complement of the front faces' write mask, which is the one for clears */
    uint64_t masked_at[MASK_COUNT]; /* the call that last set each write mask, or 0 */
} Limiters;

/* A clear that a mask has kept from one of its buffers. */
typedef struct BlockedClear {
    GLuint framebuffer;
    uint64_t cleared_at; /* or 0 for none */
    uint64_t masked_at, frame;
    uint64_t drawn_at; /* the first draw that has used the buffer since, or 0 */
} BlockedClear;

typedef struct Repeats Repeats;

typedef struct FutileState {
    Limiters limiters;
    bool boxes_unknown; /* a viewport or scissor box other than the first has been set */
    bool had_surface;
    bool has_active_face;        /* EXT_stencil_two_side has been used, which is not followed */
    bool was_tested[MASK_COUNT]; /* depth or stencil, by any draw */
    BlockedClear blocked[MASK_COUNT];
    GLuint hidden_framebuffer; /* all of whose draws have had no room, */
    Habit hidden;              /* in these frames */
    Repeats *repeats;          /* or null */
} FutileState;
