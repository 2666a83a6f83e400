/* The types that a program's variables have (GL 4.6 compatibility table 7.3). All static. */
#pragma once

#include "api/formats.h"
#include "validators/texture/targets.h"

typedef enum GlslBase {
    GLSL_UNKNOWN, /* of an extension that the table lacks, or a block */
    GLSL_FLOAT,
    GLSL_DOUBLE,
    GLSL_INT,
    GLSL_UINT,
    GLSL_INT64,
    GLSL_UINT64,
    GLSL_BOOL,
    GLSL_SAMPLER,
    GLSL_IMAGE,
} GlslBase;

typedef struct GlslType {
    GLenum value;     /* GL_FLOAT_MAT2x3 */
    const char *name; /* "mat2x3" */
    GlslBase base;
    uint8_t columns, rows; /* a vector is one column */

    /* Of a sampler or an image. */
    TextureKind kind;
    NumberType number; /* NUMBER_FLOAT, NUMBER_INT or NUMBER_UINT */
    bool is_shadow;
} GlslType;

/* Never null. */
const GlslType *glsl_type(GLenum value);

static inline bool glsl_type_is_opaque(const GlslType *type)
{
    return type->base == GLSL_SAMPLER || type->base == GLSL_IMAGE;
}
