/* A module's symbols, in the order of their addresses. libdw searches all of them for each address, and a
 * large game has tens of thousands, and thousands of call sites. The module owns the names. */
#pragma once

#include <elfutils/libdwfl.h>

typedef struct SymbolTable SymbolTable;

SymbolTable *symbol_table_create(Dwfl_Module *module);
void symbol_table_destroy(SymbolTable *table);

/* The symbol that holds an address, or null. In a stripped file, the nearest one is some other function. */
const char *symbol_table_find(const SymbolTable *table, Dwarf_Addr address);
