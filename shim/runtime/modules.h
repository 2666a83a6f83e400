/* The executable and the libraries of this process, read from their ELF tables. Unlike dlsym, this leaves
 * dlerror alone, allocates nothing and sees libraries that were opened with RTLD_LOCAL. A result is valid for
 * as long as its module stays loaded. */
#pragma once

#include <link.h>
#include <stdbool.h>

typedef struct dl_phdr_info Module;

/* The value of an entry of the dynamic section, or 0; and the table to which one points, or null. */
uintptr_t module_entry(const Module *module, int tag);
const void *module_table(const Module *module, int tag);

/* The module's segment of this type that holds an address, or null. */
const ElfW(Phdr) * module_segment(const Module *module, ElfW(Word) type, const void *address);

bool module_is_layer(const Module *module);

/* The default version of a function or variable that the module exports, or null. */
const ElfW(Sym) * module_definition(const Module *module, const char *name);

/* The first function of this name in the libraries that were preloaded before the layer, or null. */
void *symbol_before_layer(const char *name);

/* The same in those that were loaded after it. */
void *symbol_after_layer(const char *name);

/* The same for a function of libc's that the layer wraps. A sanitizer calls dlsym to find libc's functions,
 * and until it has them its own wrappers crash, so this calls nothing that one wraps. */
void *symbol_wrapped(const char *name);

/* The function of this name in the module that holds `address`, or null. */
void *symbol_in_holder(const void *address, const char *name);

/* The same, or else symbol_after_layer's. */
void *symbol_beside(const void *address, const char *name);

/* Libc's own, past any other library's wrapper. */
void *symbol_in_libc(const char *name);

/* symbol_beside, or for a null address symbol_after_layer, for names that are literals. Each thread remembers
 * what it found, and so keeps off the loader's lock, which a fork would leave locked in the child. */
void *symbol_recall(const void *address, const char *name);

/* After a dlclose that has unloaded something; and how many of those there were. */
void modules_note_unload(void);
uint64_t modules_unloads_noted(void);

bool address_is_code(const void *address);
bool address_is_in_layer(const void *address);

/* The path of the module that holds an address: empty for the executable, and null for none. */
const char *address_module(const void *address);

/* How many times a module has been loaded, and unloaded. */
typedef struct ModuleCounts {
    uint64_t loads, unloads;
} ModuleCounts;

ModuleCounts module_counts(void);
