/* What WebGL forbids and ES allows, but for what texture/, framebuffer/ and mismatch/ check anyway. */
#include "validators/webgl/handlers.h"

const Family webgl_family = {
    .tables = (const Handler *const[]){webgl_attribute_handlers, webgl_buffer_handlers, webgl_draw_handlers,
                                       webgl_location_handlers, webgl_setting_handlers, NULL},
    .create = stencil_create,
    .only_for_webgl = true,
};
