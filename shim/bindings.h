/* Mends what the dynamic linker has bound in other modules: where the layer's exports have displaced
 * something, and where an overlay has displaced the layer. */
#pragma once

/* Looks at the modules that were loaded since the last time. The loader tells nobody of a new one, so call
 * this wherever a module must pass before it uses such a binding: at start-up, and in every kind of lookup.
 */
void bindings_repair(void);
