#include "validators/check.h"

extern const Handler leak_handlers[], rebuild_handlers[];

const Family waste_family = {.tables = (const Handler *const[]){leak_handlers, rebuild_handlers, NULL}};
