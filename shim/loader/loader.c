#include "shim/loader/loader.h"

#include <dlfcn.h>

#include "shim/loader/bindings.h"
#include "shim/reporting/under_way.h"
#include "shim/runtime/modules.h"
#include "shim/runtime/routes.h"
#include "shim/state/threads.h"

typedef void *Dlsym(void *handle, const char *name);
typedef void *Dlvsym(void *handle, const char *name, const char *version);

static void *next_function(_Atomic(void *) *cache, const char *name)
{
    void *function = atomic_load_explicit(cache, memory_order_relaxed);
    if (!function)
        *cache = function = symbol_wrapped(name);
    return function;
}

/* Perhaps another layer's. */
static Dlsym *next_dlsym(void)
{
    static _Atomic(void *) cache;
    return next_function(&cache, "dlsym");
}

/* Libc's own, for which RTLD_NEXT is sure to mean what follows this library. */
static void *libc_dlsym(void *handle, const char *name)
{
    Dlsym *function = symbol_in_libc("dlsym");
    void *volatile found = function(handle, name); /* volatile: no tail call here */
    return found;
}

/* A library that was opened with RTLD_LOCAL also sees its own dependencies through RTLD_DEFAULT. */
static void *search_own_scope(const void *caller, const char *name)
{
    const char *path = caller ? address_module(caller) : NULL;
    void *library = path && *path ? dlopen(path, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (!library)
        return NULL;
    void *found = libc_dlsym(library, name);
    dlclose(library);
    return address_is_in_layer(found) ? NULL : found;
}

/* What a lookup that found the layer's export would have found without it. A failure sets dlerror. */
static void *search_past_layer(const void *caller, const char *name)
{
    void *found = libc_dlsym(RTLD_NEXT, name);
    if (!found)
        found = search_own_scope(caller, name);
    return found ? found : libc_dlsym(RTLD_NEXT, name);
}

/* A variable stays what it is, and the driver and the layers below get the real thing. */
static void *wrap(const char *name, void *found)
{
    return found && !thread_is_forwarding() && address_is_code(found) ? route_for_lookup(name, found) : found;
}

static __attribute__((noinline)) void *look_up(void *handle, const char *name, const void *caller)
{
    void *found = next_dlsym()(handle, name);
    if (address_is_in_layer(found))
        found = search_past_layer(handle == RTLD_DEFAULT ? caller : NULL, name);
    else if (!found && handle == RTLD_DEFAULT)
        found = search_past_layer(caller, name);
    return wrap(name, found);
}

/* RTLD_NEXT from above finds the export by itself, and from below it must not. */
static bool needs_look(void *handle, const char *name)
{
    if (!name_looks_like_gl(name) || function_find(name) == FUNCTION_COUNT)
        return false;
    return handle != RTLD_NEXT || !symbol_after_layer(name);
}

static atomic_bool hears_of_modules, is_deaf;

/* The start-up code of each module calls this, if anything defines it, once the module has been relocated and
 * before its constructors run. It is the loader's only word of a new module. */
EXPORT void __gmon_start__(void)
{
    hears_of_modules = true;
    if (bindings_repair_relocated())
        under_way_list_modules();
    void (*profiler)(void) = symbol_after_layer("__gmon_start__");
    if (profiler)
        profiler();
}

/* The layer's own start-up code has run by now, so either nothing calls that, or the executable has its own.
 */
static __attribute__((constructor)) void test_hearing(void)
{
    is_deaf = !hears_of_modules;
}

/* A module that was linked without the start-up code gives no word. Other lookups stay clear of the loader's
 * list, whose lock the child of a fork may find taken. */
static bool may_be_unheard_of(void *handle)
{
    struct link_map *module = NULL;
    if (handle == RTLD_DEFAULT || handle == RTLD_NEXT || dlinfo(handle, RTLD_DI_LINKMAP, &module) != 0)
        return false;
    const ElfW(Dyn) *entry = module->l_ld;
    while (entry->d_tag != DT_NULL && entry->d_tag != DT_INIT)
        entry++;
    return entry->d_tag == DT_NULL;
}

static void repair_before_lookup(void *handle, const char *name)
{
    if (is_deaf || name_looks_like_gl(name) || may_be_unheard_of(handle))
        bindings_repair();
}

EXPORT void *dlsym(void *handle, const char *name)
{
    repair_before_lookup(handle, name);
    if (needs_look(handle, name))
        return look_up(handle, name, __builtin_return_address(0));
    /* A tail call: RTLD_NEXT and RTLD_DEFAULT are relative to the return address. */
    return next_dlsym()(handle, name);
}

void *dlsym_in_front(void *handle, const char *name)
{
    Dlsym *overlay = symbol_before_layer("dlsym");
    repair_before_lookup(handle, name);
    if (handle != RTLD_NEXT && needs_look(handle, name))
        return wrap(name, overlay(handle, name));
    return overlay(handle, name);
}

EXPORT void *dlvsym(void *handle, const char *name, const char *version)
{
    static _Atomic(void *) cache;
    Dlvsym *real = next_function(&cache, "dlvsym");
    if (handle != RTLD_NEXT && needs_look(handle, name))
        return wrap(name, real(handle, name, version));
    return real(handle, name, version);
}

EXPORT int dlclose(void *handle)
{
    static _Atomic(void *) cache;
    int (*real)(void *) = next_function(&cache, "dlclose");
    uint64_t unloads = module_counts().unloads;
    int result = real(handle);
    if (module_counts().unloads != unloads) {
        routes_forget_unloaded();
        modules_note_unload();
    }
    return result;
}
