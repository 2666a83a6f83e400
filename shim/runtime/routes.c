#include "shim/runtime/routes.h"

#include <string.h>

#include "shim/runtime/forks.h"
#include "shim/runtime/messages.h"
#include "shim/runtime/modules.h"
#include "shim/runtime/stopping.h"

static _Atomic(DriverFunction) destinations[ROUTE_COUNT];

/* The first that a lookup found. Layers hand out their hooks only after they have found the driver's. */
static _Atomic(DriverFunction) first_found[FUNCTION_COUNT];

static atomic_bool has_unknown_function;

static Route exported_route(FunctionId function)
{
    return 2 * function;
}

static Route other_route(FunctionId function)
{
    return 2 * function + 1;
}

static void set_destination(Route route, DriverFunction destination)
{
    if (atomic_exchange(&destinations[route], destination) != destination)
        uninherited.shortcuts[route] = NULL;
}

void route_open_shortcut(Route route)
{
    FunctionId function = route_function(route);
    if (functions[function].api == API_GL && function != FN_glGetError &&
        !function_ends_frame(function, true) && !has_stopped())
        uninherited.shortcuts[route] = destinations[route];
}

static uint64_t missing_function(void)
{
    return 0;
}

/* For a program that was linked against a library with more exports than the one that it runs with. */
static void *ask_window_system(const char *name)
{
    void *(*get_proc_address)(const char *) = symbol_after_layer("glXGetProcAddressARB");
    if (!get_proc_address)
        get_proc_address = symbol_after_layer("eglGetProcAddress");
    void *found = get_proc_address ? get_proc_address(name) : NULL;
    return address_is_in_layer(found) ? NULL : found;
}

static DriverFunction resolve(Route route)
{
    static atomic_bool complained[FUNCTION_COUNT];
    FunctionId function = route_function(route);
    const char *name = functions[function].name;
    void *found = symbol_after_layer(name);
    if (!found)
        found = ask_window_system(name);
    if (found) {
        set_destination(route, (DriverFunction)found);
        return (DriverFunction)found;
    }
    if (!atomic_exchange(&complained[function], true))
        say_now("the program calls %s, which none of its libraries has", name);
    return (DriverFunction)missing_function;
}

DriverFunction route_destination(Route route)
{
    DriverFunction destination = atomic_load_explicit(&destinations[route], memory_order_relaxed);
    return destination ? destination : resolve(route);
}

DriverFunction route_inner_destination(Route route)
{
    FunctionId function = route_function(route);
    DriverFunction first = route == other_route(function) ? first_found[function] : NULL;
    return first ? first : route_destination(route);
}

bool name_looks_like_gl(const char *name)
{
    name += name[0] == 'e';
    return name[0] == 'g' && name[1] == 'l' && name[2] >= 'A' && name[2] <= 'Z';
}

/* Of such a name: whether it begins with egl or glX. */
static bool name_is_of_window_system(const char *name)
{
    return name[0] == 'e' || name[2] == 'X';
}

/* Those who load ANGLE's two libraries, as Chromium and Electron do, call entry points of its own that no
 * registry has, and which would pass unseen. So it counts as a part of the program, and its calls to the
 * driver are checked. */
static bool is_in_angle(const void *function)
{
    return symbol_in_holder(function, "eglProgramCacheResizeANGLE") ||
           symbol_in_holder(function, "glTexImage2DRobustANGLE");
}

void *route_for_lookup(const char *name, void *found)
{
    if (!found || !name || address_is_in_layer(found))
        return found;
    FunctionId function = function_find(name);
    if (function == FUNCTION_COUNT && name_looks_like_gl(name) && !name_is_of_window_system(name))
        has_unknown_function = true;
    if (function == FUNCTION_COUNT || is_in_angle(found))
        return found;
    DriverFunction linked = destinations[exported_route(function)];
    if (!linked)
        linked = (DriverFunction)symbol_after_layer(name);
    Route route = (DriverFunction)found == linked ? exported_route(function) : other_route(function);
    set_destination(route, (DriverFunction)found);
    if (route == other_route(function) && !first_found[function])
        first_found[function] = (DriverFunction)found;
    return (void *)route_entries[route];
}

bool routes_have_unknown_function(void)
{
    return has_unknown_function;
}

static bool is_gone(DriverFunction function)
{
    return function && !address_module((void *)function);
}

void routes_forget_unloaded(void)
{
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++) {
        if (is_gone(first_found[function]))
            first_found[function] = NULL;
        if (is_gone(destinations[exported_route(function)]))
            set_destination(exported_route(function), NULL);
        if (is_gone(destinations[other_route(function)]))
            set_destination(other_route(function), first_found[function]);
    }
}
