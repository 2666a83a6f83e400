/* The programs in use. The context owns the bindings. */
#pragma once

#include "api/types.h"

typedef struct Program Program;
typedef struct Pipeline Pipeline;

typedef struct ProgramState {
    Program *program;   /* or null */
    Pipeline *pipeline; /* or null; it counts only without a program */
    uint64_t used_at;   /* the last glUseProgram, or 0 */
    bool unfollowed;    /* the desktop EXT_separate_shader_objects has chosen programs in its own way */
} ProgramState;
