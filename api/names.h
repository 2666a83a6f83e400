/* Comparing names as people type them: in any letter case, under any locale, and with slips. */
#pragma once

#include "api/types.h"

/* Like strcasecmp for ASCII, where `typed` has a length and need not be terminated. */
int name_compare(const char *typed, size_t length, const char *name);
bool name_equals(const char *typed, const char *name);

/* Finds the valid name that is nearest to a typed one: set `typed`, offer each name, and read `name`. */
typedef struct Nearest {
    const char *typed;
    const char *name; /* borrowed from the best offer */
    size_t distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *name);
