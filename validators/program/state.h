/* The programs in use. The context owns the bindings. */
#pragma once

typedef struct Program Program;
typedef struct Pipeline Pipeline;

typedef struct ProgramState {
    Program *program;   /* or null */
    Pipeline *pipeline; /* or null; it counts only without a program */
} ProgramState;
