#include "validators/texture/handlers.h"

static const Handler *const tables[] = {
    texture_binding_handlers,
    texture_enable_handlers,
    texture_attrib_handlers,
    texture_parameter_handlers,
    texture_level_query_handlers,
    texture_mipmap_handlers,
    sampler_handlers,
    NULL,
};

const Family texture_family = {
    .tables = tables, .create = texture_state_create, .destroy = texture_state_destroy};
