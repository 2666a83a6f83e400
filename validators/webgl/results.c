/* WebGL 2.0 "Queries' results must not be made available in the current frame". */
#include <inttypes.h>

#include "validators/webgl/handlers.h"

static BegunQuery *place_of(const Check *check)
{
    return &check->context->webgl.queries[arg_uint(check, ARG_id) % REMEMBERED_QUERIES];
}

static void apply_begin(Check *check)
{
    *place_of(check) = (BegunQuery){arg_uint(check, ARG_id), current_frame(check), check->call->n};
}

static void check_result(Check *check)
{
    const BegunQuery *query = place_of(check);
    if (!check->target->webgl || has_error(check) || arg_uint(check, ARG_pname) != GL_QUERY_RESULT ||
        !query->begun_at || query->name != arg_uint(check, ARG_id) || query->frame != current_frame(check))
        return;
    report(check, RULE_WEBGL_QUERY_SAME_FRAME,
           "query %u was begun in this frame, at call %" PRIu64 ", and %s does not wait for its result",
           query->name, query->begun_at, check->target->name);
    mention(check, object_find(check->context, OBJECT_QUERY, query->name));
}

const Handler webgl_result_handlers[] = {
    {FOR(FN_glBeginQuery), NULL, apply_begin},
    {FOR(FN_glGetQueryObjectuiv), check_result},
    {0},
};
