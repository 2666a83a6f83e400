/* Shaders, programs and program pipelines. */
#include "validators/program/handlers.h"

static void destroy(Context *context)
{
    object_drop(context->programs.program);
    object_drop(context->programs.pipeline);
    for (size_t i = 0; i < context->programs.image_units.count; i++)
        object_drop(context->programs.image_units.items[i].texture);
    free(context->programs.image_units.items);
}

const Family program_family = {(const Handler *const[]){program_name_handlers, program_object_handlers,
                                                        program_build_handlers, program_use_handlers,
                                                        program_query_handlers, program_draw_handlers,
                                                        program_image_unit_handlers, NULL},
                               .destroy = destroy, .fact = learn_build_outcome};
