#pragma once

typedef struct ShaderState {
    int unused;
} ShaderState;
