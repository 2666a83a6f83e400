/* Shaders and programs: what a draw samples. The context owns the bindings. */
#pragma once

#include "validators/object.h"

typedef struct Program Program;

typedef struct DrawState {
    Program *program;
} DrawState;
