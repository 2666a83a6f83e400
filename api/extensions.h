/* GL's extensions, and which versions and extensions provide a function or an enum. All static. */
#pragma once

#include "api/types.h"

/* The first version of each API that has it: 46 is 4.6, and 0 is none. */
typedef struct Availability {
    uint8_t gl;
    uint8_t core; /* 0 for what the core profile removed */
    uint8_t gles1;
    uint8_t gles2;
    const uint16_t *extensions; /* ExtensionIds, ending in EXTENSION_NONE */
} Availability;

typedef struct ExtensionSet {
    uint64_t words[(EXTENSION_COUNT + 63) / 64];
} ExtensionSet;

extern const char *const extension_names[EXTENSION_COUNT];

/* Finds "GL_ARB_sync" in any letter case. EXTENSION_NONE when there is none. */
ExtensionId extension_find(const char *name, size_t length);

/* Adds the known names in a list that spaces separate, such as a driver's extension string. */
void extension_set_parse(ExtensionSet *set, const char *names);

static inline bool extension_set_has(const ExtensionSet *set, ExtensionId extension)
{
    return set->words[extension / 64] >> (extension % 64) & 1;
}

static inline void extension_set_join(ExtensionSet *set, const ExtensionSet *more)
{
    for (size_t i = 0; i < COUNT_OF(set->words); i++)
        set->words[i] |= more->words[i];
}

static inline void extension_set_add(ExtensionSet *set, ExtensionId extension)
{
    set->words[extension / 64] |= UINT64_C(1) << (extension % 64);
}

static inline void extension_set_remove(ExtensionSet *set, ExtensionId extension)
{
    set->words[extension / 64] &= ~(UINT64_C(1) << (extension % 64));
}
