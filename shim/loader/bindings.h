/* Mends what the dynamic linker has bound in other modules: where the layer's exports have displaced
 * something, and where an overlay has displaced the layer. */
#pragma once

#include <stdbool.h>

/* Looks at the modules that were loaded since the last time, once any that another thread is loading has been
 * relocated. */
void bindings_repair(void);

/* The same for the thread that is loading. Returns whether there were any. */
bool bindings_repair_relocated(void);
