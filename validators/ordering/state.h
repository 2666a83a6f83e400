#pragma once

typedef struct OrderingState {
    int unused;
} OrderingState;
