/* What type of uniform each glUniform* and glProgramUniform* is for. */
#pragma once

#include "api/functions.h"
#include "validators/program/glsl_types.h"

/* A bindless handle is a GLSL_SAMPLER. Any other function has GLSL_UNKNOWN. */
typedef struct Setter {
    uint8_t base; /* a GlslBase */
    uint8_t columns, rows;
} Setter;

Setter setter_of(FunctionId function);

/* Of the functions for a type, the plainest: glUniform3f for a vec3. FUNCTION_COUNT when there is none. */
FunctionId setter_for(const GlslType *type);
