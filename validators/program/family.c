/* Shaders, programs and program pipelines. */
#include "validators/program/handlers.h"

static void destroy(Context *context)
{
    object_drop(context->programs.program);
    object_drop(context->programs.pipeline);
}

const Family program_family = {(const Handler *const[]){program_name_handlers, program_object_handlers,
                                                        program_build_handlers, program_use_handlers,
                                                        program_query_handlers, program_draw_handlers, NULL},
                               .destroy = destroy, .fact = learn_build_outcome};
