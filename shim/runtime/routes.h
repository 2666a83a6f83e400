/* Where each entry point leads. A call must reach the very function that the program would have called
 * without the layer, and one name can stand for two: the one that the linker binds, which may be another
 * layer's, and the one that dlsym or GetProcAddress gives. So each function has two routes. The first is
 * exported; the second is handed out by a lookup that finds something else. Any thread may call these, with
 * no lock. */
#pragma once

#include <stdatomic.h>

#include "api/payload.h"

#define EXPORT __attribute__((visibility("default")))

/* Twice a FunctionId for its exported entry point, and one more for the other. */
typedef unsigned Route;
enum { ROUTE_COUNT = 2 * FUNCTION_COUNT };

/* Generated. */
extern const DriverFunction route_entries[ROUTE_COUNT];

static inline FunctionId route_function(Route route)
{
    return route / 2;
}

/* Never null: when no library has the function, it says so once and gives one that returns 0. */
DriverFunction route_destination(Route route);

/* Lets later calls find the destination in Uninherited.shortcuts, unless the shim itself acts on them. */
void route_open_shortcut(Route route);

/* route_destination for a call from inside a forwarded one, which must not lead back to the layer that made
 * it. */
DriverFunction route_inner_destination(Route route);

/* Whether a name may be that of a GL, GLX or EGL function. Quick, for every dlsym of the process. */
bool name_looks_like_gl(const char *name);

/* What to give a program whose lookup found `found`: an entry point that leads there, or `found` itself when
 * it is null or the registry lacks the name. */
void *route_for_lookup(const char *name, void *found);

/* Whether a lookup has found a GL function that the registry lacks. */
bool routes_have_unknown_function(void);

/* Forgets the destinations in libraries that have been unloaded. */
void routes_forget_unloaded(void);
