#pragma once

typedef struct ComputeState {
    int unused;
} ComputeState;
