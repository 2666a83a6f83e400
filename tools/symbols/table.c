#include "tools/symbols/table.h"

#include <stdlib.h>

#include "api/memory.h"

typedef struct Symbol {
    Dwarf_Addr start, end;
    const char *name;
    int rank; /* of the names for one address, the highest is shown */
} Symbol;

struct SymbolTable {
    size_t count;
    Symbol symbols[];
};

static int compare_symbols(const void *left, const void *right)
{
    const Symbol *a = left, *b = right;
    return a->start != b->start ? (a->start < b->start ? -1 : 1) : a->rank - b->rank;
}

static int rank_of(const GElf_Sym *symbol)
{
    int binding = GELF_ST_BIND(symbol->st_info);
    return binding == STB_GLOBAL ? 2 : binding == STB_WEAK;
}

SymbolTable *symbol_table_create(Dwfl_Module *module)
{
    int count = dwfl_module_getsymtab(module);
    SymbolTable *table = allocate(1, sizeof *table + (count > 0 ? count : 0) * sizeof(Symbol));
    for (int i = 0; i < count; i++) {
        GElf_Sym symbol;
        GElf_Addr start = 0;
        const char *name = dwfl_module_getsym_info(module, i, &symbol, &start, NULL, NULL, NULL);
        if (name && symbol.st_size && symbol.st_shndx != SHN_UNDEF && GELF_ST_TYPE(symbol.st_info) != STT_TLS)
            table->symbols[table->count++] = (Symbol){start, start + symbol.st_size, name, rank_of(&symbol)};
    }
    qsort(table->symbols, table->count, sizeof(Symbol), compare_symbols);
    return table;
}

void symbol_table_destroy(SymbolTable *table)
{
    free(table);
}

const char *symbol_table_find(const SymbolTable *table, Dwarf_Addr address)
{
    size_t below = 0; /* how many start at the address or before it */
    for (size_t above = table->count; below < above;) {
        size_t middle = below + (above - below) / 2;
        if (table->symbols[middle].start <= address)
            below = middle + 1;
        else
            above = middle;
    }
    return below && address < table->symbols[below - 1].end ? table->symbols[below - 1].name : NULL;
}
