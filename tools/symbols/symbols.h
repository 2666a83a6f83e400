/* Source lines for places in executables and libraries, from their own or separate debug files. It never uses
 * the network. It owns the strings that it gives, until it is destroyed. */
#pragma once

#include "api/facts.h"

typedef struct Symbols Symbols;

Symbols *symbols_create(void);
void symbols_destroy(Symbols *symbols);

/* Sets a site's function, file and line from its module and offset, or makes them empty. */
void symbols_resolve(Symbols *symbols, SiteFact *site);

/* The same, followed by the functions into which that one was inlined. Returns how many of `frames` it
 * filled, which is at least one. */
size_t symbols_resolve_inlined(Symbols *symbols, const SiteFact *site, SiteFact *frames, size_t capacity);
