#pragma once

typedef struct WebglState {
    int unused;
} WebglState;
