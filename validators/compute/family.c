#include "validators/check.h"

extern const Handler dispatch_handlers[], image_unit_handlers[];

const Family compute_family = {.tables =
                                   (const Handler *const[]){dispatch_handlers, image_unit_handlers, NULL}};
