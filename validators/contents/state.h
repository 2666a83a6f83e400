#pragma once

typedef struct ContentsState {
    int unused;
} ContentsState;
