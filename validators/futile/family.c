/* Calls that cannot do what they say. */
#include "validators/futile/handlers.h"

static void destroy(Context *context)
{
    free(context->futile.repeats);
}

/* GL 4.6 core §13.8.1: the first surface gives the viewport its size. */
static void take_fact(Check *check, const Fact *fact)
{
    check->context->futile.had_surface |= fact->kind == FACT_CURRENT && fact->current.draw;
}

const Family futile_family = {
    .tables = (const Handler *const[]){limiter_handlers, masked_clear_handlers, futile_draw_handlers,
                                       number_handlers, repeat_handlers, NULL},
    .destroy = destroy,
    .fact = take_fact,
};
