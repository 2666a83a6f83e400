/* glPixelMap and glGetPixelMap. GL 4.6 compatibility §8.4.3 and §8.4.3.1. */
#include "validators/pixel/transfer.h"

/* PIXEL_MAP_COUNT or more for what is no map. */
static GLenum map_index(const Check *check)
{
    return arg_uint(check, ARG_map) - GL_PIXEL_MAP_I_TO_I;
}

/* A Handler.variant is the type of the values, which no pixel-store state moves. */
static void check_values(Check *check, bool pack, int64_t count)
{
    GLenum type = (GLenum)check->variant;
    if (count > 0)
        check_transfer(
            check, &(Transfer){.pack = pack, .type = type, .compressed_size = count * pixel_type_size(type)});
}

static void check_source(Check *check)
{
    GLsizei size = arg_int(check, ARG_mapsize);
    if (size <= check->context->limits[LIMIT_PIXEL_MAP_TABLE])
        check_values(check, false, size);
}

static void check_set(Check *check)
{
    GLsizei size = arg_int(check, ARG_mapsize);
    bool takes_index = map_index(check) <= GL_PIXEL_MAP_I_TO_A - GL_PIXEL_MAP_I_TO_I;
    if (takes_index && size > 0 && !is_power_of_two(size))
        report(check, RULE_PIXEL_MAP_SIZE, "mapsize is %d, but must be a power of two for %s", size,
               enum_text(arg_uint(check, ARG_map)).text);
    check_source(check);
}

static void apply_set(Check *check)
{
    if (map_index(check) < PIXEL_MAP_COUNT)
        check->context->pixel.map_sizes[map_index(check)] = arg_int(check, ARG_mapsize);
}

static void check_get(Check *check)
{
    if (map_index(check) >= PIXEL_MAP_COUNT)
        return;
    GLsizei size = check->context->pixel.map_sizes[map_index(check)];
    check_values(check, true, size > 0 ? size : 1);
}

const Handler pixel_map_handlers[] = {
    {FOR(FN_glPixelMapfv), check_set, apply_set, GL_FLOAT, check_source},
    {FOR(FN_glPixelMapuiv), check_set, apply_set, GL_UNSIGNED_INT, check_source},
    {FOR(FN_glPixelMapusv), check_set, apply_set, GL_UNSIGNED_SHORT, check_source},
    {FOR(FN_glGetPixelMapfv, FN_glGetnPixelMapfv, FN_glGetnPixelMapfvARB), check_get, NULL, GL_FLOAT},
    {FOR(FN_glGetPixelMapuiv, FN_glGetnPixelMapuiv, FN_glGetnPixelMapuivARB), check_get, NULL,
     GL_UNSIGNED_INT},
    {FOR(FN_glGetPixelMapusv, FN_glGetnPixelMapusv, FN_glGetnPixelMapusvARB), check_get, NULL,
     GL_UNSIGNED_SHORT},
    {0},
};
