#pragma once

typedef struct QueryState {
    int unused;
} QueryState;
