/* The stack of debug groups. */
#pragma once

#include "api/types.h"

typedef struct DebugState {
    int64_t groups;                /* that the program has pushed */
    uint64_t pushed_at, popped_at; /* the latest call of each kind, or 0 */
    uint64_t outermost_pushed_at;
    bool depth_unknown; /* drivers differ on whether display lists take in pushes and pops */
} DebugState;
