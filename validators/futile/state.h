#pragma once

typedef struct FutileState {
    int unused;
} FutileState;
