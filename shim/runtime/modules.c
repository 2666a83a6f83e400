#include "shim/runtime/modules.h"

#include <dlfcn.h>
#include <stdatomic.h>

#include "api/types.h"

/* The linker's names for the two ends of this library. */
extern const char __ehdr_start[] __attribute__((visibility("hidden")));
extern const char _end[] __attribute__((visibility("hidden")));

enum { VERSION_HIDDEN = 0x8000 };

uintptr_t module_entry(const Module *module, int tag)
{
    for (size_t i = 0; i < module->dlpi_phnum; i++) {
        if (module->dlpi_phdr[i].p_type != PT_DYNAMIC)
            continue;
        const ElfW(Dyn) *entry = (const void *)(module->dlpi_addr + module->dlpi_phdr[i].p_vaddr);
        for (; entry->d_tag != DT_NULL; entry++)
            if (entry->d_tag == tag)
                return entry->d_un.d_val;
    }
    return 0;
}

const void *module_table(const Module *module, int tag)
{
    /* The loader has added the module's base already, unless the section is read-only, as in the vDSO. */
    uintptr_t address = module_entry(module, tag);
    return (const void *)(address && address < module->dlpi_addr ? address + module->dlpi_addr : address);
}

const ElfW(Phdr) * module_segment(const Module *module, ElfW(Word) type, const void *address)
{
    for (size_t i = 0; i < module->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
        if (segment->p_type == type &&
            (uintptr_t)address - (module->dlpi_addr + segment->p_vaddr) < segment->p_memsz)
            return segment;
    }
    return NULL;
}

bool module_is_layer(const Module *module)
{
    return module_segment(module, PT_LOAD, __ehdr_start);
}

/* Not strcmp: see symbol_wrapped. */
static bool is_same_name(const char *one, const char *other)
{
    while (*one && *one == *other)
        one++, other++;
    return *one == *other;
}

static const ElfW(Sym) * definition_at(const Module *module, uint32_t index, const char *name)
{
    const ElfW(Sym) *symbol = (const ElfW(Sym) *)module_table(module, DT_SYMTAB) + index;
    const char *strings = module_table(module, DT_STRTAB);
    const ElfW(Half) *versions = module_table(module, DT_VERSYM);
    bool usable = symbol->st_shndx != SHN_UNDEF && !(versions && versions[index] & VERSION_HIDDEN);
    return usable && is_same_name(strings + symbol->st_name, name) ? symbol : NULL;
}

static const ElfW(Sym) * search_gnu_hash(const Module *module, const uint32_t *table, const char *name)
{
    uint32_t hash = 5381;
    for (const char *letter = name; *letter; letter++)
        hash = hash * 33 + (unsigned char)*letter;
    uint32_t bucket_count = table[0], first_hashed = table[1], filter_words = table[2];
    const uint32_t *buckets = (const uint32_t *)((const ElfW(Addr) *)(table + 4) + filter_words);
    const uint32_t *hashes = buckets + bucket_count;
    for (uint32_t index = bucket_count ? buckets[hash % bucket_count] : 0; index; index++) {
        uint32_t stored = hashes[index - first_hashed]; /* its lowest bit ends the bucket */
        const ElfW(Sym) *symbol = (stored | 1) == (hash | 1) ? definition_at(module, index, name) : NULL;
        if (symbol || stored & 1)
            return symbol;
    }
    return NULL;
}

/* System V ABI, "Hash Table". Old games have only this one. */
static const ElfW(Sym) * search_classic_hash(const Module *module, const Elf_Symndx *table, const char *name)
{
    uint32_t hash = 0;
    for (const char *letter = name; *letter; letter++) {
        hash = (hash << 4) + (unsigned char)*letter;
        hash = (hash ^ (hash >> 24 & 0xF0)) & 0x0FFFFFFF;
    }
    const Elf_Symndx *buckets = table + 2, *chains = buckets + table[0];
    for (Elf_Symndx index = table[0] ? buckets[hash % table[0]] : 0; index; index = chains[index]) {
        const ElfW(Sym) *symbol = definition_at(module, index, name);
        if (symbol)
            return symbol;
    }
    return NULL;
}

const ElfW(Sym) * module_definition(const Module *module, const char *name)
{
    const void *table = module_table(module, DT_GNU_HASH);
    if (table)
        return search_gnu_hash(module, table, name);
    table = module_table(module, DT_HASH);
    return table ? search_classic_hash(module, table, name) : NULL;
}

typedef struct Search {
    const char *name;
    const void *address;
    bool past_layer;
    void *found;
    bool is_code;
    const char *path;
} Search;

static bool find_function(const Module *module, Search *search)
{
    const ElfW(Sym) *symbol = module_definition(module, search->name);
    if (symbol && ELF32_ST_TYPE(symbol->st_info) != STT_OBJECT)
        search->found = (void *)(module->dlpi_addr + symbol->st_value);
    if (search->found && symbol && ELF32_ST_TYPE(symbol->st_info) == STT_GNU_IFUNC)
        search->found = ((void *(*)(void))search->found)();
    return search->found;
}

static int visit_after_layer(Module *module, size_t size, void *data)
{
    (void)size;
    Search *search = data;
    if (search->past_layer)
        return find_function(module, search);
    search->past_layer = module_is_layer(module);
    return 0;
}

void *symbol_after_layer(const char *name)
{
    Search search = {.name = name};
    dl_iterate_phdr(visit_after_layer, &search);
    return search.found;
}

/* The list is read with no lock, since libc comes before any module that could be unloaded. */
void *symbol_wrapped(const char *name)
{
    Dl_info unused;
    struct link_map *link = NULL;
    Search search = {.name = name};
    dladdr1(__ehdr_start, &unused, (void **)&link, RTLD_DL_LINKMAP);
    while (link && (link = link->l_next) && !search.found) {
        const ElfW(Phdr) dynamic = {.p_type = PT_DYNAMIC, .p_vaddr = (uintptr_t)link->l_ld - link->l_addr};
        find_function(&(Module){.dlpi_addr = link->l_addr, .dlpi_phdr = &dynamic, .dlpi_phnum = 1}, &search);
    }
    return search.found;
}

static int visit_before_layer(Module *module, size_t size, void *data)
{
    (void)size;
    return module_is_layer(module) || (*module->dlpi_name && find_function(module, data));
}

void *symbol_before_layer(const char *name)
{
    Search search = {.name = name};
    dl_iterate_phdr(visit_before_layer, &search);
    return search.found;
}

static int visit_holder(Module *module, size_t size, void *data)
{
    (void)size;
    Search *search = data;
    const ElfW(Phdr) *segment = module_segment(module, PT_LOAD, search->address);
    if (!segment)
        return 0;
    search->is_code = segment->p_flags & PF_X;
    search->path = module->dlpi_name;
    if (search->name && !module_is_layer(module))
        find_function(module, search);
    return 1;
}

static Search search_holder(const void *address, const char *name)
{
    Search search = {.name = name, .address = address};
    dl_iterate_phdr(visit_holder, &search);
    return search;
}

void *symbol_in_holder(const void *address, const char *name)
{
    return search_holder(address, name).found;
}

void *symbol_beside(const void *address, const char *name)
{
    void *found = symbol_in_holder(address, name);
    return found ? found : symbol_after_layer(name);
}

void *symbol_in_libc(const char *name)
{
    return symbol_beside(symbol_after_layer("dlinfo"), name); /* which nothing wraps */
}

static atomic_size_t unloads_noted;

void modules_note_unload(void)
{
    unloads_noted++;
}

uint64_t modules_unloads_noted(void)
{
    return atomic_load_explicit(&unloads_noted, memory_order_relaxed);
}

void *symbol_recall(const void *address, const char *name)
{
    typedef struct {
        const void *beside, *name;
        void *found;
        size_t unloads;
    } Memory;
    static _Thread_local Memory memories[12];
    static _Thread_local unsigned count;
    Memory wanted = {address, name, NULL, modules_unloads_noted()};
    for (const Memory *each = memories; each < memories + COUNT_OF(memories); each++)
        if (each->name == name && each->beside == address && each->unloads == wanted.unloads)
            return each->found;
    wanted.found = address ? symbol_beside(address, name) : symbol_after_layer(name);
    if (wanted.found)
        memories[count++ % COUNT_OF(memories)] = wanted;
    return wanted.found;
}

bool address_is_code(const void *address)
{
    return search_holder(address, NULL).is_code;
}

bool address_is_in_layer(const void *address)
{
    return (uintptr_t)address >= (uintptr_t)__ehdr_start && (uintptr_t)address < (uintptr_t)_end;
}

const char *address_module(const void *address)
{
    return search_holder(address, NULL).path;
}

static int read_counts(Module *module, size_t size, void *counts)
{
    (void)size;
    *(ModuleCounts *)counts = (ModuleCounts){module->dlpi_adds, module->dlpi_subs};
    return 1;
}

ModuleCounts module_counts(void)
{
    ModuleCounts counts = {0};
    dl_iterate_phdr(read_counts, &counts);
    return counts;
}
