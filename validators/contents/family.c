#include "validators/contents/handlers.h"

static void take_fact(Check *check, const Fact *fact)
{
    if (fact->kind == FACT_INTEROP)
        check->context->contents.has_interop = true;
    else if (fact->kind == FACT_CURRENT && check->context->draw_surface)
        meet_surface(check->context->draw_surface);
}

/* A call reads before it writes. */
static const Handler *const tables[] = {source_content_handlers, target_content_handlers,
                                        image_content_handlers, elsewhere_handlers, NULL};

const Family contents_family = {.tables = tables, .fact = take_fact};
