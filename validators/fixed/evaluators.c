/* The errors of evaluators that depend on the map. GL 4.6 compatibility §21.1. */
#include <inttypes.h>

#include "validators/fixed/handlers.h"

/* Table 21.1, in the order of the enums. */
static const int values_per_point[MAP_KINDS] = {4, 1, 3, 1, 2, 3, 4, 3, 4};

typedef struct Map {
    int dimensions; /* 0 when the target is no map */
    GLuint kind;
} Map;

static Map map_of(const Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    return target - GL_MAP1_COLOR_4 < MAP_KINDS   ? (Map){1, target - GL_MAP1_COLOR_4}
           : target - GL_MAP2_COLOR_4 < MAP_KINDS ? (Map){2, target - GL_MAP2_COLOR_4}
                                                  : (Map){0};
}

static void check_stride(Check *check, ArgumentRole role, int values)
{
    if (!has_arg(check, role) || arg_int(check, role) >= values)
        return;
    report(check, RULE_EVALUATOR_ARGUMENT, "%s is %d, but a point of %s has %d values",
           functions[check->call->function].parameters[check->positions[role] - 1].name, arg_int(check, role),
           enum_text(arg_uint(check, ARG_target)).text, values);
    name_codes(check, INVALID_VALUE);
}

static void check_map(Check *check)
{
    static const ArgumentRole strides[] = {ARG_stride, ARG_ustride, ARG_vstride};
    Map map = map_of(check);
    for (size_t i = 0; map.dimensions && i < COUNT_OF(strides); i++)
        check_stride(check, strides[i], values_per_point[map.kind]);
    if (check->context->texture.active_unit) {
        report(check, RULE_FIXED_TEXTURE_UNIT,
               "a map is defined while texture unit %u is active, and not unit 0",
               check->context->texture.active_unit);
        advise(check, "call glActiveTexture(GL_TEXTURE0) first");
    }
}

static void apply_map(Check *check)
{
    Map map = map_of(check);
    if (map.dimensions)
        check->context->fixed.control_points[map.dimensions - 1][map.kind] =
            map.dimensions == 1 ? arg_int(check, ARG_order)
                                : (int64_t)arg_int(check, ARG_uorder) * arg_int(check, ARG_vorder);
}

static void check_room(Check *check)
{
    Map map = map_of(check);
    if (has_error(check) || !map.dimensions)
        return;
    int64_t points = check->context->fixed.control_points[map.dimensions - 1][map.kind];
    GLenum query = arg_uint(check, ARG_query);
    int64_t values = query == GL_ORDER ? map.dimensions
                     : query == GL_DOMAIN
                         ? 2 * map.dimensions
                         : (points > 0 && points < INT32_MAX ? points : 1) * values_per_point[map.kind];
    const Parameter *result = &functions[check->call->function].parameters[check->positions[ARG_v] - 1];
    int64_t needed = values * (int64_t)type_size(result->type);
    if (arg_int(check, ARG_bufSize) >= needed)
        return;
    report(check, RULE_EVALUATOR_ARGUMENT, "bufSize is %d, but %s of %s takes %" PRId64 " bytes",
           arg_int(check, ARG_bufSize), enum_text(query).text, enum_text(arg_uint(check, ARG_target)).text,
           needed);
    name_codes(check,
               arg_int(check, ARG_bufSize) < 0 ? INVALID_VALUE | INVALID_OPERATION : INVALID_OPERATION);
    advise(check, "pass a larger buffer, and its size in bytes");
}

const Handler evaluator_handlers[] = {
    {FOR(FN_glMap1d, FN_glMap1f, FN_glMap2d, FN_glMap2f), check_map, apply_map},
    {FOR(FN_glGetnMapdv, FN_glGetnMapfv, FN_glGetnMapiv, FN_glGetnMapdvARB, FN_glGetnMapfvARB,
         FN_glGetnMapivARB),
     check_room},
    {0},
};
