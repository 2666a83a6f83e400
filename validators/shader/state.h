/* How a context builds its shaders. */
#pragma once

#include <stdbool.h>

typedef struct ShaderState {
    bool is_parallel; /* the program has shown that it uses KHR_ or ARB_parallel_shader_compile */
} ShaderState;
