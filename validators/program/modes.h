/* The primitive mode of a draw, which shaders and transform feedback must both fit. */
#pragma once

#include "validators/check.h"

/* Whether a function draws from arrays, with a `mode` that is no array itself. */
static inline bool takes_one_mode(FunctionId function)
{
    return semantics[function].effect == EFFECT_DRAW && function_has(function, FLAG_READS_ARRAYS) &&
           function_takes(function, ARG_mode) &&
           !functions[function].parameters[role_position(function, ARG_mode)].indirection;
}

static inline const char *mode_name(GLenum mode)
{
    return mode <= GL_PATCHES ? enum_name_in_group(GROUP_PrimitiveType, mode) : "another mode";
}
