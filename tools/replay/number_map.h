/* A table from numbers to numbers. Start from {0}, and end with number_map_clear. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct NumberMap {
    struct NumberEntry *entries;
} NumberMap;

static inline bool number_map_is_empty(const NumberMap *map)
{
    return map->entries == NULL;
}

uint64_t number_map_get(const NumberMap *map, uint64_t key, uint64_t otherwise);
void number_map_set(NumberMap *map, uint64_t key, uint64_t value);
void number_map_remove(NumberMap *map, uint64_t key);

/* Adds a key, and says whether it is new. */
bool number_map_add(NumberMap *map, uint64_t key);

/* `release`, if not null, is given each value as a pointer. */
void number_map_clear(NumberMap *map, void (*release)(void *value));
