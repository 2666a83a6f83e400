#pragma once

typedef struct DebugState {
    int unused;
} DebugState;
