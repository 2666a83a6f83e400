/* The programmable stages, their names, and the targets that have them. All static. */
#pragma once

#include "validators/target.h"

/* In the order of GL_VERTEX_SHADER_BIT and its fellows. */
typedef enum Stage {
    STAGE_VERTEX,
    STAGE_FRAGMENT,
    STAGE_GEOMETRY,
    STAGE_TESS_CONTROL,
    STAGE_TESS_EVALUATION,
    STAGE_COMPUTE,
    STAGE_COUNT
} Stage;

enum { ALL_STAGES = (1 << STAGE_COUNT) - 1 };

typedef struct StageInfo {
    GLenum type;                             /* GL_VERTEX_SHADER */
    const char *kind;                        /* "vertex shader" */
    GLenum subroutines, subroutine_uniforms; /* its program interfaces */
    Feature feature;
} StageInfo;

extern const StageInfo stage_infos[STAGE_COUNT];

/* STAGE_COUNT for any other value. */
Stage stage_of_type(GLenum type);

/* "vertex shader", or "shader" for STAGE_COUNT. */
const char *shader_kind(Stage stage);
