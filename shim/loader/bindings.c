#include "shim/loader/bindings.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "shim/loader/loader.h"
#include "shim/runtime/modules.h"
#include "shim/runtime/routes.h"

#if __ELF_NATIVE_CLASS == 64
#define RELOCATION_SYMBOL ELF64_R_SYM
#else
#define RELOCATION_SYMBOL ELF32_R_SYM
#endif

static void rebind(const Module *module, void **slot, void *address)
{
    const ElfW(Phdr) *segment = module_segment(module, PT_LOAD, slot);
    if (!segment || !(segment->p_flags & PF_W))
        return;
    uintptr_t page_size = sysconf(_SC_PAGESIZE);
    char *page = (char *)slot - (uintptr_t)slot % page_size;
    /* The loader seals only the whole pages of this segment. */
    bool sealed = module_segment(module, PT_GNU_RELRO, slot) &&
                  module_segment(module, PT_GNU_RELRO, page + page_size - 1);
    if (sealed && mprotect(page, page_size, PROT_READ | PROT_WRITE) != 0)
        return;
    *slot = address;
    if (sealed)
        mprotect(page, page_size, PROT_READ);
}

typedef struct VariableSearch {
    const char *name;
    const Module *except; /* or null */
    bool skips_earlier;   /* the modules that earlier calls of dlopen brought */
    uint64_t place;
    void *found;
} VariableSearch;

/* Counts from the start of the loader's list, whose lock guards them. */
static uint64_t modules_at_start, modules_before_pass;

static int find_variable(Module *module, size_t size, void *data)
{
    (void)size;
    VariableSearch *search = data;
    bool is_excepted = search->except && module->dlpi_phdr == search->except->dlpi_phdr;
    is_excepted |=
        search->skips_earlier && search->place >= modules_at_start && search->place < modules_before_pass;
    search->place++;
    const ElfW(Sym) *symbol = is_excepted ? NULL : module_definition(module, search->name);
    if (symbol && ELF32_ST_TYPE(symbol->st_info) == STT_OBJECT)
        search->found = (void *)(module->dlpi_addr + symbol->st_value);
    return search->found != NULL;
}

/* The definition that would have been bound: the first among the modules that the program began with, and
 * then among those that are being opened. Any other is most likely private to an earlier plugin. */
static void *variable_in_scope(const char *name)
{
    VariableSearch near = {.name = name, .skips_earlier = true}, anywhere = {.name = name};
    if (!dl_iterate_phdr(find_variable, &near))
        dl_iterate_phdr(find_variable, &anywhere);
    return near.found ? near.found : anywhere.found;
}

/* A module that means a variable would write its function pointer over the layer's code. One that probes with
 * a weak reference would call a function that nothing provides. */
static void repair_binding(const Module *module, void **slot, const ElfW(Sym) * symbol, const char *name)
{
    if (ELF32_ST_TYPE(symbol->st_info) != STT_OBJECT && symbol_after_layer(name))
        return;
    void *variable = variable_in_scope(name);
    if (variable || ELF32_ST_BIND(symbol->st_info) == STB_WEAK)
        rebind(module, slot, variable);
}

/* An executable has its own copy of a library's variable, which the loader was to fill from the original. */
static void repair_copy(const Module *executable, void **copy, const ElfW(Sym) * symbol, const char *name)
{
    VariableSearch search = {.name = name, .except = executable};
    if (symbol->st_size != sizeof *copy || function_find(name) == FUNCTION_COUNT)
        return;
    dl_iterate_phdr(find_variable, &search);
    if (search.found)
        rebind(executable, copy, *(void **)search.found);
}

/* An overlay that is preloaded first takes the window system's calls, and may pass them straight to the
 * driver, as MangoHud does. The layer cannot do without them, so it steps in front. */
static void step_in_front(const Module *module, void **slot, const char *name)
{
    bool is_dlsym = strcmp(name, "dlsym") == 0;
    FunctionId function = name_looks_like_gl(name) ? function_find(name) : FUNCTION_COUNT;
    if (!is_dlsym && (function == FUNCTION_COUNT || functions[function].api == API_GL))
        return;
    void *hook = symbol_before_layer(name);
    if (hook && !module_segment(module, PT_LOAD, hook))
        rebind(module, slot, is_dlsym ? (void *)dlsym_in_front : route_for_lookup(name, hook));
}

typedef struct Pass {
    uint64_t old_modules;
    bool past_layer;
    bool below_overlay;
} Pass;

typedef struct Relocations {
    const char *table;
    size_t size, entry_size;
    size_t relative; /* how many come first and name no symbol */
} Relocations;

static void repair_table(const Module *module, Relocations list, bool is_overlaid)
{
    const ElfW(Sym) *symbols = module_table(module, DT_SYMTAB);
    const char *strings = module_table(module, DT_STRTAB);
    for (size_t at = list.relative * list.entry_size; list.table && at < list.size; at += list.entry_size) {
        const ElfW(Rel) *relocation = (const void *)(list.table + at);
        void **slot = (void **)(module->dlpi_addr + relocation->r_offset);
        size_t index = RELOCATION_SYMBOL(relocation->r_info);
        if (!index || (uintptr_t)slot % sizeof *slot)
            continue;
        const ElfW(Sym) *symbol = &symbols[index];
        const char *name = strings + symbol->st_name;
        bool is_copy = !*module->dlpi_name && symbol->st_value == relocation->r_offset;
        if (is_copy && name_looks_like_gl(name))
            repair_copy(module, slot, symbol, name);
        else if (address_is_in_layer(*slot) && name_looks_like_gl(name))
            repair_binding(module, slot, symbol, name);
        else if (is_overlaid && symbol->st_shndx == SHN_UNDEF)
            step_in_front(module, slot, name);
    }
}

static void repair_module(const Module *module, bool is_overlaid)
{
    Relocations with_addends = {module_table(module, DT_RELA), module_entry(module, DT_RELASZ),
                                sizeof(ElfW(Rela)), module_entry(module, DT_RELACOUNT)};
    Relocations without = {module_table(module, DT_REL), module_entry(module, DT_RELSZ), sizeof(ElfW(Rel)),
                           module_entry(module, DT_RELCOUNT)};
    Relocations calls = {module_table(module, DT_JMPREL), module_entry(module, DT_PLTRELSZ),
                         module_entry(module, DT_PLTREL) == DT_RELA ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel))};
    repair_table(module, with_addends, is_overlaid);
    repair_table(module, without, is_overlaid);
    if (is_overlaid)
        repair_table(module, calls, is_overlaid);
}

static int count_module(Module *module, size_t size, void *count)
{
    (void)module, (void)size;
    ++*(uint64_t *)count;
    return 0;
}

static int visit_module(Module *module, size_t size, void *data)
{
    (void)size;
    Pass *pass = data;
    bool is_layer = module_is_layer(module), is_executable = !*module->dlpi_name;
    pass->past_layer |= is_layer;
    if (pass->old_modules)
        pass->old_modules--;
    else if (!is_layer)
        repair_module(module, pass->below_overlay && (pass->past_layer || is_executable));
    return 0;
}

static bool is_below_overlay(void)
{
    static const char *const hooks[] = {"dlsym", "glXSwapBuffers", "eglSwapBuffers", "glXMakeCurrent",
                                        "eglMakeCurrent"};
    for (size_t i = 0; i < COUNT_OF(hooks); i++)
        if (symbol_before_layer(hooks[i]))
            return true;
    return false;
}

static _Atomic uint64_t loads_seen;

/* Runs as the visitor of the first module, so that the loader's own lock keeps the list still and other
 * threads out. New modules are at the end of the list. */
static int repair_new_modules(Module *first, size_t size, void *loads_relocated)
{
    (void)size;
    uint64_t new_modules = first->dlpi_adds - loads_seen;
    if (new_modules && first->dlpi_adds == *(uint64_t *)loads_relocated) {
        loads_seen = first->dlpi_adds;
        uint64_t count = 0;
        dl_iterate_phdr(count_module, &count);
        Pass pass = {.old_modules = count > new_modules ? count - new_modules : 0,
                     .below_overlay = is_below_overlay()};
        modules_before_pass = pass.old_modules;
        if (!modules_at_start)
            modules_at_start = count;
        dl_iterate_phdr(visit_module, &pass);
    }
    return 1;
}

static bool repair(bool may_be_loading)
{
    uint64_t loads = module_counts().loads;
    if (loads == loads_seen)
        return false;
    int saved_errno = errno;
    /* It waits for a dlopen that is under way. */
    if (may_be_loading)
        dladdr(&loads_seen, &(Dl_info){0});
    dl_iterate_phdr(repair_new_modules, &loads);
    errno = saved_errno;
    return true;
}

void bindings_repair(void)
{
    repair(true);
}

bool bindings_repair_relocated(void)
{
    return repair(false);
}
