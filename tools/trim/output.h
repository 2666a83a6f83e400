/* Writes the chosen frames of a trace, after the earlier calls that are selected. */
#pragma once

#include "tools/trim/selection.h"

typedef struct Trimmed {
    FILE *file; /* a temporary one, which the caller closes */
    uint64_t calls;
    uint64_t first_frame; /* the number that the first of the chosen frames has in it */
} Trimmed;

/* A null selection has every call. Exits with one line on failure. */
Trimmed trimmed_write(const Excerpt *excerpt, const EventSet *selection, bool compressed);

/* Gives it a name, or for "-" copies it to standard output. A file of that name is replaced at one stroke, or
 * not at all. Returns its size. Exits with one line on failure. */
uint64_t trimmed_save(const Trimmed *trimmed, const char *path);
