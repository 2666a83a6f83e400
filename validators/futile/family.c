/* Calls that cannot do what they say. */
#include "validators/futile/handlers.h"

const Family futile_family = {.tables = (const Handler *const[]){limiter_handlers, NULL}};
