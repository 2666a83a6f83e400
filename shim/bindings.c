#include "shim/bindings.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "shim/modules.h"
#include "shim/routes.h"

#if __ELF_NATIVE_CLASS == 64
#define RELOCATION_SYMBOL ELF64_R_SYM
#else
#define RELOCATION_SYMBOL ELF32_R_SYM
#endif

static void rebind(const Module *module, void **slot, void *address)
{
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
    void *found;
} VariableSearch;

/* The first definition but the layer's is the one that would have been bound. */
static int find_variable(Module *module, size_t size, void *data)
{
    (void)size;
    VariableSearch *search = data;
    const ElfW(Sym) *symbol = module_definition(module, search->name);
    if (symbol && ELF32_ST_TYPE(symbol->st_info) == STT_OBJECT)
        search->found = (void *)(module->dlpi_addr + symbol->st_value);
    return search->found != NULL;
}

/* A module that means a variable would write its function pointer over the layer's code. One that probes with
 * a weak reference would call a function that nothing provides. */
static void repair_binding(const Module *module, void **slot, const ElfW(Sym) * symbol, const char *name)
{
    VariableSearch search = {.name = name};
    bool is_variable = ELF32_ST_TYPE(symbol->st_info) == STT_OBJECT;
    if (is_variable && symbol->st_shndx != SHN_UNDEF)
        search.found = (void *)(module->dlpi_addr + symbol->st_value);
    else if (is_variable || !symbol_after_layer(name))
        dl_iterate_phdr(find_variable, &search);
    else
        return;
    if (search.found || ELF32_ST_BIND(symbol->st_info) == STB_WEAK)
        rebind(module, slot, search.found);
}

static void repair_table(const Module *module, const char *table, size_t size, size_t step, size_t relative)
{
    const ElfW(Sym) *symbols = module_table(module, DT_SYMTAB);
    const char *strings = module_table(module, DT_STRTAB);
    /* The relative relocations come first, are most of them, and name no symbol. */
    for (size_t at = relative * step; table && at < size; at += step) {
        const ElfW(Rel) *relocation = (const void *)(table + at);
        void **slot = (void **)(module->dlpi_addr + relocation->r_offset);
        size_t index = RELOCATION_SYMBOL(relocation->r_info);
        if (!index || (uintptr_t)slot % sizeof *slot || !address_is_in_layer(*slot))
            continue;
        const char *name = strings + symbols[index].st_name;
        const ElfW(Phdr) *segment = module_segment(module, PT_LOAD, slot);
        if (name_looks_like_gl(name) && segment && segment->p_flags & PF_W)
            repair_binding(module, slot, &symbols[index], name);
    }
}

static int count_module(Module *module, size_t size, void *count)
{
    (void)module, (void)size;
    ++*(uint64_t *)count;
    return 0;
}

static int repair_module(Module *module, size_t size, void *data)
{
    (void)size;
    uint64_t *old_modules = data;
    if (*old_modules) {
        --*old_modules;
    } else if (!module_is_layer(module)) {
        repair_table(module, module_table(module, DT_RELA), module_entry(module, DT_RELASZ),
                     sizeof(ElfW(Rela)), module_entry(module, DT_RELACOUNT));
        repair_table(module, module_table(module, DT_REL), module_entry(module, DT_RELSZ), sizeof(ElfW(Rel)),
                     module_entry(module, DT_RELCOUNT));
    }
    return 0;
}

/* Runs as the visitor of the first module, so that the loader's own lock keeps the list still and other
 * threads out. New modules are at the end of the list. */
static int repair_new_modules(Module *first, size_t size, void *data)
{
    (void)size, (void)data;
    static uint64_t loads_seen;
    uint64_t new_modules = first->dlpi_adds - loads_seen;
    if (new_modules) {
        int saved_errno = errno;
        loads_seen = first->dlpi_adds;
        uint64_t count = 0;
        dl_iterate_phdr(count_module, &count);
        uint64_t old_modules = count > new_modules ? count - new_modules : 0;
        dl_iterate_phdr(repair_module, &old_modules);
        errno = saved_errno;
    }
    return 1;
}

void bindings_repair(void)
{
    dl_iterate_phdr(repair_new_modules, NULL);
}
