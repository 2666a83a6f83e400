/* Uniforms and subroutines. */
#include "validators/uniform/handlers.h"

const Family uniform_family = {(const Handler *const[]){uniform_value_handlers, subroutine_handlers, NULL}};
