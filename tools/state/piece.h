/* A piece of GL's state, with the call that set it. Plain values. */
#pragma once

#include "api/call.h"

/* The call that set something. With an `n` of 0, none has. */
typedef struct Author {
    uint64_t n;
    uint64_t run_at;      /* the glCallList that ran it, when it is a display list's; else 0 */
    uint64_t restored_at; /* the glPopAttrib that brought its value back; else 0 */
    FunctionId function;
    uint32_t site;
} Author;

enum { MAX_NUMBERS = 16 };

typedef struct Piece {
    Author by;
    int count;
    double numbers[MAX_NUMBERS]; /* as glGetDoublev gives them, so a matrix is column by column */
} Piece;
