#include "validators/draw/handlers.h"

static void destroy(Context *context)
{
    object_drop(context->draw.program);
    object_drop(context->draw.pipeline);
}

static const Handler *const tables[] = {shader_handlers, program_use_handlers, draw_switch_handlers,
                                        draw_handlers, NULL};

const Family draw_family = {.tables = tables, .destroy = destroy, .fact = learn_shader_fact};
