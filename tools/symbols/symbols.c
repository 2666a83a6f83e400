#include "tools/symbols/symbols.h"

#include <dlfcn.h>
#include <dwarf.h>
#include <elfutils/libdwfl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "api/hash.h"
#include "tools/symbols/table.h"

enum { MOST_SCOPES = 64 };

typedef struct Module {
    char *path;
    Dwfl *session;
    Dwfl_Module *module; /* null when the file cannot be read */
    SymbolTable *table;  /* null until it is needed */
    UT_hash_handle hh;
} Module;

typedef struct Name {
    char *symbol;
    char *shown;
    UT_hash_handle hh;
} Name;

struct Symbols {
    Module *modules;
    Name *names;
};

Symbols *symbols_create(void)
{
    /* libdw would otherwise fetch debug files from these servers. */
    unsetenv("DEBUGINFOD_URLS");
    return allocate(1, sizeof(Symbols));
}

static void free_module(Module *module)
{
    symbol_table_destroy(module->table);
    dwfl_end(module->session);
    free(module->path);
    free(module);
}

static void free_name(Name *name)
{
    free(name->symbol);
    free(name->shown);
    free(name);
}

void symbols_destroy(Symbols *symbols)
{
    HASH_FREE(symbols->modules, free_module);
    HASH_FREE(symbols->names, free_name);
    free(symbols);
}

static Module *open_module(Symbols *symbols, const char *path)
{
    /* The standard search: by build id, then by debug link beside the file, in .debug and in /usr/lib/debug.
     */
    static const Dwfl_Callbacks callbacks = {.find_elf = dwfl_build_id_find_elf,
                                             .find_debuginfo = dwfl_standard_find_debuginfo,
                                             .section_address = dwfl_offline_section_address};
    Module *module = NULL;
    HASH_FIND_STR(symbols->modules, path, module);
    if (module)
        return module;
    module = allocate(1, sizeof *module);
    module->path = copy_string(path);
    HASH_ADD_KEYPTR(hh, symbols->modules, module->path, strlen(path), module);
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
        module->session = dwfl_begin(&callbacks);
    if (module->session) {
        module->module = dwfl_report_elf(module->session, path, path, -1, 0, true);
        dwfl_report_end(module->session, NULL, NULL);
    }
    return module;
}

/* Borrows the C++ library's demangler, which any system with a C++ game has. The caller frees. */
static char *demangle(const char *symbol)
{
    static char *(*demangler)(const char *, char *, size_t *, int *);
    if (strncmp(symbol, "_Z", 2) != 0)
        return NULL;
    void *library = demangler ? NULL : dlopen("libstdc++.so.6", RTLD_LAZY);
    if (library)
        *(void **)&demangler = dlsym(library, "__cxa_demangle");
    return demangler ? demangler(symbol, NULL, NULL, NULL) : NULL;
}

/* Makes "Pass::run(int) const" into "Pass::run". */
static void drop_parameters(char *name)
{
    int depth = 0;
    for (char *at = strrchr(name, ')'); at && at > name; at--) {
        depth += (*at == ')') - (*at == '(');
        if (depth == 0) {
            *at = '\0';
            return;
        }
    }
}

/* A symbol as the source spells it, without a version or a compiler's suffix such as ".constprop.0". */
static const char *source_name(Symbols *symbols, const char *symbol)
{
    Name *name = NULL;
    HASH_FIND_STR(symbols->names, symbol, name);
    if (name)
        return name->shown;
    name = allocate(1, sizeof *name);
    name->symbol = copy_string(symbol);
    name->shown = copy_text(symbol, strcspn(symbol, ".@"));
    char *demangled = demangle(name->shown);
    if (demangled) {
        drop_parameters(demangled);
        free(name->shown);
        name->shown = demangled;
    }
    HASH_ADD_KEYPTR(hh, symbols->names, name->symbol, strlen(symbol), name);
    return name->shown;
}

/* Clang writes no index of addresses, without which libdw finds no unit or the wrong one. */
static bool find_unit(Dwfl_Module *module, Dwarf_Addr *address, Dwarf_Die *unit, Dwarf_Die *split_unit)
{
    Dwarf_Addr bias = 0;
    Dwarf *dwarf = dwfl_module_getdwarf(module, &bias);
    if (!dwarf)
        return false;
    *address -= bias;
    bool found = dwarf_addrdie(dwarf, *address, unit) && dwarf_haspc(unit, *address) > 0;
    for (Dwarf_CU *next = NULL; !found && dwarf_get_units(dwarf, next, &next, NULL, NULL, unit, NULL) == 0;)
        found = dwarf_haspc(unit, *address) > 0;
    if (found && (dwarf_cu_info(unit->cu, NULL, NULL, NULL, split_unit, NULL, NULL, NULL) != 0 ||
                  dwarf_tag(split_unit) != DW_TAG_compile_unit))
        *split_unit = *unit;
    return found;
}

/* The functions around an address, outermost first: one real function, and those inlined there. */
typedef struct Scopes {
    Dwarf_Die functions[MOST_SCOPES];
    size_t count;
} Scopes;

static bool find_scopes(Dwarf_Die *parent, Dwarf_Addr address, Scopes *scopes, int depth)
{
    Dwarf_Die child;
    if (depth == MOST_SCOPES || dwarf_child(parent, &child) != 0)
        return false;
    do {
        int tag = dwarf_tag(&child);
        bool is_function = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;
        if ((is_function || tag == DW_TAG_lexical_block) && dwarf_haspc(&child, address) > 0) {
            if (is_function)
                scopes->functions[scopes->count++] = child;
            find_scopes(&child, address, scopes, depth + 1);
            return true;
        }
        if (tag == DW_TAG_namespace && find_scopes(&child, address, scopes, depth + 1))
            return true;
    } while (dwarf_siblingof(&child, &child) == 0);
    return false;
}

static const char *function_name(Symbols *symbols, Dwarf_Die *function)
{
    Dwarf_Attribute attribute;
    const char *name = dwarf_formstring(dwarf_attr_integrate(function, DW_AT_linkage_name, &attribute));
    if (name)
        return source_name(symbols, name);
    name = dwarf_diename(function);
    return name ? name : "";
}

static void set_line(SiteFact *frame, Dwarf_Die *unit, Dwarf_Addr address)
{
    Dwarf_Line *line = dwarf_getsrc_die(unit, address);
    const char *file = line ? dwarf_linesrc(line, NULL, NULL) : NULL;
    int number = 0;
    if (file && dwarf_lineno(line, &number) == 0 && number > 0) {
        frame->file = file;
        frame->line = number;
    }
}

static void set_line_of_call(SiteFact *frame, Dwarf_Die *unit, Dwarf_Die *inlined)
{
    Dwarf_Attribute attribute;
    Dwarf_Word index = 0;
    Dwarf_Word line = 0;
    Dwarf_Files *files = NULL;
    if (dwarf_formudata(dwarf_attr(inlined, DW_AT_call_file, &attribute), &index) != 0 ||
        dwarf_formudata(dwarf_attr(inlined, DW_AT_call_line, &attribute), &line) != 0 ||
        dwarf_getsrcfiles(unit, &files, NULL) != 0)
        return;
    const char *file = dwarf_filesrc(files, index, NULL, NULL);
    frame->file = file ? file : "";
    frame->line = (int64_t)line;
}

static const char *symbol_around(Symbols *symbols, Module *module, Dwarf_Addr address)
{
    if (!module->table)
        module->table = symbol_table_create(module->module);
    const char *name = symbol_table_find(module->table, address);
    return name ? source_name(symbols, name) : "";
}

size_t symbols_resolve_inlined(Symbols *symbols, const SiteFact *site, SiteFact *frames, size_t capacity)
{
    const SiteFact unknown = {site->id, site->module, site->offset, "", "", 0};
    frames[0] = unknown;
    Module *module = unknown.module ? open_module(symbols, unknown.module) : NULL;
    if (!module || !module->module)
        return 1;
    /* A return address may already belong to the next line. */
    Dwarf_Addr address = unknown.offset - 1;
    Dwarf_Die unit;
    Dwarf_Die split_unit;
    Scopes scopes = {0};
    if (find_unit(module->module, &address, &unit, &split_unit)) {
        set_line(&frames[0], &unit, address);
        find_scopes(&split_unit, address, &scopes, 0);
    }
    if (!scopes.count) {
        frames[0].function = symbol_around(symbols, module, unknown.offset - 1);
        return 1;
    }
    size_t count = scopes.count < capacity ? scopes.count : capacity;
    for (size_t i = 0; i < count; i++) {
        Dwarf_Die *function = &scopes.functions[scopes.count - 1 - i];
        if (i > 0) {
            frames[i] = unknown;
            set_line_of_call(&frames[i], &unit, function + 1);
        }
        frames[i].function = function_name(symbols, function);
    }
    return count;
}

void symbols_resolve(Symbols *symbols, SiteFact *site)
{
    symbols_resolve_inlined(symbols, site, site, 1);
}
