#pragma once

typedef struct FixedState {
    int unused;
} FixedState;
