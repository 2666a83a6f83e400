#include "validators/program/glsl_types.h"

#include "api/enums.h"

// clang-format off
#define VECTORS(TYPE, SUFFIX, scalar, prefix, base) \
    {GL_##TYPE##SUFFIX, scalar, base, 1, 1}, \
    {GL_##TYPE##_VEC2##SUFFIX, prefix "vec2", base, 1, 2}, \
    {GL_##TYPE##_VEC3##SUFFIX, prefix "vec3", base, 1, 3}, \
    {GL_##TYPE##_VEC4##SUFFIX, prefix "vec4", base, 1, 4}
#define MATRICES(SHAPE, columns, rows) \
    {GL_FLOAT_MAT##SHAPE, "mat" #SHAPE, GLSL_FLOAT, columns, rows}, \
    {GL_DOUBLE_MAT##SHAPE, "dmat" #SHAPE, GLSL_DOUBLE, columns, rows}
#define OPAQUE(TYPE, name, base, kind) \
    {GL_##TYPE, name, base, 1, 1, kind, NUMBER_FLOAT}, \
    {GL_INT_##TYPE, "i" name, base, 1, 1, kind, NUMBER_INT}, \
    {GL_UNSIGNED_INT_##TYPE, "u" name, base, 1, 1, kind, NUMBER_UINT}
#define SAMPLERS_AND_IMAGES(SHAPE, shape, KIND) \
    OPAQUE(SAMPLER_##SHAPE, "sampler" shape, GLSL_SAMPLER, TEXTURE_##KIND), \
    OPAQUE(IMAGE_##SHAPE, "image" shape, GLSL_IMAGE, TEXTURE_##KIND)
#define SHADOW(SHAPE, shape, KIND) \
    {GL_SAMPLER_##SHAPE##_SHADOW, "sampler" shape "Shadow", GLSL_SAMPLER, 1, 1, TEXTURE_##KIND, NUMBER_FLOAT, true}

static const GlslType types[] = {
    VECTORS(FLOAT, , "float", "", GLSL_FLOAT),
    VECTORS(DOUBLE, , "double", "d", GLSL_DOUBLE),
    VECTORS(INT, , "int", "i", GLSL_INT),
    VECTORS(UNSIGNED_INT, , "uint", "u", GLSL_UINT),
    VECTORS(BOOL, , "bool", "b", GLSL_BOOL),
    VECTORS(INT64, _ARB, "int64_t", "i64", GLSL_INT64),
    VECTORS(UNSIGNED_INT64, _ARB, "uint64_t", "u64", GLSL_UINT64),
    MATRICES(2, 2, 2), MATRICES(2x3, 2, 3), MATRICES(2x4, 2, 4),
    MATRICES(3x2, 3, 2), MATRICES(3, 3, 3), MATRICES(3x4, 3, 4),
    MATRICES(4x2, 4, 2), MATRICES(4x3, 4, 3), MATRICES(4, 4, 4),
    SAMPLERS_AND_IMAGES(1D, "1D", 1D),
    SAMPLERS_AND_IMAGES(2D, "2D", 2D),
    SAMPLERS_AND_IMAGES(3D, "3D", 3D),
    SAMPLERS_AND_IMAGES(CUBE, "Cube", CUBE_MAP),
    SAMPLERS_AND_IMAGES(2D_RECT, "2DRect", RECTANGLE),
    SAMPLERS_AND_IMAGES(1D_ARRAY, "1DArray", 1D_ARRAY),
    SAMPLERS_AND_IMAGES(2D_ARRAY, "2DArray", 2D_ARRAY),
    SAMPLERS_AND_IMAGES(CUBE_MAP_ARRAY, "CubeArray", CUBE_MAP_ARRAY),
    SAMPLERS_AND_IMAGES(2D_MULTISAMPLE, "2DMS", 2D_MULTISAMPLE),
    SAMPLERS_AND_IMAGES(2D_MULTISAMPLE_ARRAY, "2DMSArray", 2D_MULTISAMPLE_ARRAY),
    SAMPLERS_AND_IMAGES(BUFFER, "Buffer", BUFFER),
    SHADOW(1D, "1D", 1D),
    SHADOW(2D, "2D", 2D),
    SHADOW(CUBE, "Cube", CUBE_MAP),
    SHADOW(2D_RECT, "2DRect", RECTANGLE),
    SHADOW(1D_ARRAY, "1DArray", 1D_ARRAY),
    SHADOW(2D_ARRAY, "2DArray", 2D_ARRAY),
    SHADOW(CUBE_MAP_ARRAY, "CubeArray", CUBE_MAP_ARRAY),
    {GL_SAMPLER_EXTERNAL_OES, "samplerExternalOES", GLSL_SAMPLER, 1, 1, TEXTURE_EXTERNAL, NUMBER_FLOAT},
};
// clang-format on

const GlslType *glsl_type(GLenum value)
{
    static const GlslType unknown = {GL_NONE, "variable", GLSL_UNKNOWN, 1, 1};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (types[i].value == value)
            return &types[i];
    return &unknown;
}
