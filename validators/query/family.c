#include "validators/query/handlers.h"

static void destroy(Context *context)
{
    QueryState *state = &context->queries;
    while (state->active_count)
        object_drop(state->active[--state->active_count]);
    object_drop(state->condition);
}

const Family query_family = {.tables =
                                 (const Handler *const[]){query_object_handlers, query_result_handlers,
                                                          conditional_render_handlers, sync_handlers, NULL},
                             .destroy = destroy};
