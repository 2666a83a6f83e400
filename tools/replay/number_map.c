#include "tools/replay/number_map.h"

#include <stdlib.h>

/* Keys are always 64-bit numbers, for which one multiplication does as well as uthash's general function. */
#define HASH_FUNCTION(key, size, hash) ((hash) = *(const uint64_t *)(key)*UINT64_C(0x9E3779B97F4A7C15) >> 32)
#include "api/hash.h"

typedef struct NumberEntry {
    uint64_t key, value;
    UT_hash_handle hh;
} NumberEntry;

static NumberEntry *find(const NumberMap *map, uint64_t key)
{
    NumberEntry *entry = NULL;
    HASH_FIND(hh, map->entries, &key, sizeof key, entry);
    return entry;
}

uint64_t number_map_get(const NumberMap *map, uint64_t key, uint64_t otherwise)
{
    const NumberEntry *entry = find(map, key);
    return entry ? entry->value : otherwise;
}

void number_map_set(NumberMap *map, uint64_t key, uint64_t value)
{
    NumberEntry *entry = find(map, key);
    if (!entry) {
        entry = allocate(1, sizeof *entry);
        entry->key = key;
        HASH_ADD(hh, map->entries, key, sizeof key, entry);
    }
    entry->value = value;
}

void number_map_remove(NumberMap *map, uint64_t key)
{
    NumberEntry *entry = find(map, key);
    if (entry) {
        HASH_DEL(map->entries, entry);
        free(entry);
    }
}

bool number_map_add(NumberMap *map, uint64_t key)
{
    if (find(map, key))
        return false;
    number_map_set(map, key, 1);
    return true;
}

void number_map_clear(NumberMap *map, void (*release)(void *value))
{
    for (const NumberEntry *entry = map->entries; release && entry; entry = entry->hh.next)
        release((void *)(uintptr_t)entry->value);
    HASH_FREE(map->entries, free);
}
