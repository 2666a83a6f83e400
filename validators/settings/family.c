/* The errors of settings and their queries that depend on the kind of context. The rest are rows. */
#include "validators/settings/handlers.h"

/* GL 4.6 core §E.2.1. */
static void check_line_width(Check *check)
{
    if (!check->target->live || !check->context->forward_compatible || !(arg(check, ARG_width).f > 1))
        return;
    await_driver(check, FOR_AUTO);
    report(check, RULE_RASTER_SIZE, "a forward-compatible context has no lines that are wider than 1");
    advise(check, "draw wide lines as triangles");
}

static void check_extension_index(Check *check)
{
    uint32_t count = check->context->core.leeway.extension_count;
    if (arg_uint(check, ARG_name) != GL_EXTENSIONS || !count) {
        doubt(check);
    } else if (arg_uint(check, ARG_index) >= count) {
        await_driver(check, FOR_AUTO);
        report(check, RULE_STATE_QUERY_INDEX, "index is %u, but must be below GL_NUM_EXTENSIONS, which is %u",
               arg_uint(check, ARG_index), count);
    }
}

static const Handler handlers[] = {
    {FOR(FN_glLineWidth), check_line_width},
    {FOR(FN_glGetStringi), check_extension_index},
    {0},
};

const Family settings_family = {.tables = (const Handler *const[]){handlers, blending_handlers, NULL}};
