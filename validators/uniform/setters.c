#include "validators/uniform/setters.h"

#include "api/semantics.h"

// clang-format off
#define BOTH(suffix, ...) [FN_glUniform##suffix] = {__VA_ARGS__}, [FN_glProgramUniform##suffix] = {__VA_ARGS__}
#define VECTOR(rows, type, VENDOR, base) BOTH(rows##type##VENDOR, base, 1, rows), BOTH(rows##type##v##VENDOR, base, 1, rows)
#define VECTORS(...) VECTOR(1, __VA_ARGS__), VECTOR(2, __VA_ARGS__), VECTOR(3, __VA_ARGS__), VECTOR(4, __VA_ARGS__)
#define MATRIX(shape, columns, rows) \
    BOTH(Matrix##shape##fv, GLSL_FLOAT, columns, rows), BOTH(Matrix##shape##dv, GLSL_DOUBLE, columns, rows), \
    [FN_glProgramUniformMatrix##shape##dvEXT] = {GLSL_DOUBLE, columns, rows}
#define DOUBLES_EXT(rows) \
    [FN_glProgramUniform##rows##dEXT] = {GLSL_DOUBLE, 1, rows}, [FN_glProgramUniform##rows##dvEXT] = {GLSL_DOUBLE, 1, rows}

/* By the canonical function. */
static const Setter setters[FUNCTION_COUNT] = {
    VECTORS(f, , GLSL_FLOAT), VECTORS(i, , GLSL_INT), VECTORS(ui, , GLSL_UINT), VECTORS(d, , GLSL_DOUBLE),
    DOUBLES_EXT(1), DOUBLES_EXT(2), DOUBLES_EXT(3), DOUBLES_EXT(4),
    VECTORS(i64, ARB, GLSL_INT64), VECTORS(ui64, ARB, GLSL_UINT64),
    VECTORS(i64, NV, GLSL_INT64), VECTORS(ui64, NV, GLSL_UINT64),
    MATRIX(2, 2, 2), MATRIX(2x3, 2, 3), MATRIX(2x4, 2, 4),
    MATRIX(3x2, 3, 2), MATRIX(3, 3, 3), MATRIX(3x4, 3, 4),
    MATRIX(4x2, 4, 2), MATRIX(4x3, 4, 3), MATRIX(4, 4, 4),
    BOTH(Handleui64ARB, GLSL_SAMPLER, 1, 1), BOTH(Handleui64vARB, GLSL_SAMPLER, 1, 1),
    BOTH(Handleui64NV, GLSL_SAMPLER, 1, 1), BOTH(Handleui64vNV, GLSL_SAMPLER, 1, 1),
};
// clang-format on

Setter setter_of(FunctionId function)
{
    return setters[functions[function].canonical];
}

FunctionId setter_for(const GlslType *type)
{
    bool is_int = type->base == GLSL_BOOL || type->base == GLSL_SAMPLER || type->base == GLSL_IMAGE;
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        if (setters[function].base == (is_int ? GLSL_INT : type->base) &&
            setters[function].columns == type->columns && setters[function].rows == type->rows &&
            !function_takes(function, ARG_program))
            return function;
    return FUNCTION_COUNT;
}
