#include "validators/image/calls.h"

static const Handler *const tables[] = {
    image_upload_handlers,   image_compressed_handlers,
    image_storage_handlers,  buffer_texture_handlers,
    image_view_handlers,     image_readback_handlers,
    copy_image_handlers,     image_edit_handlers,
    image_external_handlers, NULL,
};

const Family image_family = {.tables = tables};
