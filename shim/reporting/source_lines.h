/* Source lines for the game's process, which cannot link libdw. It asks `glvet symbols`, started at the first
 * question, and does without when that fails or is slow. Its caller holds the shim's lock, out of which it
 * steps to wait. */
#pragma once

#include "api/facts.h"

/* SiteFacts for a module and an offset: the place itself, then the functions into which it was inlined. There
 * is always one. They last until source_lines_forget. */
List source_lines_find(const SiteFact *place);

void source_lines_forget(void);
