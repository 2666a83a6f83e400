/* The programs in use, and the image units. The context owns the bindings. */
#pragma once

#include "api/types.h"

typedef struct Program Program;
typedef struct Pipeline Pipeline;

/* What glBindImageTexture has given to a unit. */
typedef struct ImageUnit {
    struct Texture *texture; /* held, or null */
    GLint level, layer;
    bool layered;
    GLenum access;     /* GL_READ_ONLY and the like */
    GLenum format;     /* or 0 when it is not known */
    uint64_t bound_at; /* the last call that bound or deleted its texture, or 0 */
} ImageUnit;

/* Up to the last that was ever used. */
typedef struct ImageUnits {
    ImageUnit *items;
    size_t count;
} ImageUnits;

typedef struct ProgramState {
    Program *program;   /* or null */
    Pipeline *pipeline; /* or null; it counts only without a program */
    uint64_t used_at;   /* the last glUseProgram, or 0 */
    bool unfollowed;    /* the desktop EXT_separate_shader_objects has chosen programs in its own way */
    ImageUnits image_units;
} ProgramState;
