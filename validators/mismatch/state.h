#pragma once

typedef struct MismatchState {
    int unused;
} MismatchState;
