#include "tools/state/follow/entries.h"

enum { MOST_ENTRIES = 1 << 16 };

static void free_entry(Entry *entry)
{
    free(entry->call);
    free(entry);
}

void entry_table_clear(EntryTable *table)
{
    HASH_FREE(table->entries, free_entry);
    *table = (EntryTable){table->annex};
}

static void destroy_table(Annex *annex)
{
    entry_table_clear((EntryTable *)annex);
    free(annex);
}

EntryTable *entry_table_of(void *object)
{
    Object *owner = object;
    if (!owner->annex) {
        owner->annex = allocate(1, sizeof(EntryTable));
        owner->annex->destroy = destroy_table;
    }
    return (EntryTable *)owner->annex;
}

const EntryTable *entry_table_find(const void *object)
{
    return object ? (const EntryTable *)((const Object *)object)->annex : NULL;
}

static uint64_t id_of(uint32_t mark, uint32_t index)
{
    return (uint64_t)mark << 32 | index;
}

Entry *entry_find(const EntryTable *table, uint32_t mark, uint32_t index)
{
    const uint64_t id = id_of(mark, index);
    Entry *entry = NULL;
    if (table)
        HASH_FIND(hh, table->entries, &id, sizeof id, entry);
    return entry;
}

Author entry_author(const EntryTable *table, uint32_t mark, uint32_t index)
{
    const Entry *entry = entry_find(table, mark, index);
    return entry ? entry->piece.by : (Author){0};
}

Entry *entry_write(EntryTable *table, uint32_t mark, uint32_t index, Author by)
{
    Entry *entry = entry_find(table, mark, index);
    if (!entry) {
        if (HASH_COUNT(table->entries) == MOST_ENTRIES)
            entry_remove(table, table->entries);
        entry = allocate(1, sizeof *entry);
        entry->key = (EntryKey){mark, index};
        entry->id = id_of(mark, index);
        // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it takes a full table for one that the removal emptied
        HASH_ADD(hh, table->entries, id, sizeof entry->id, entry);
    }
    free(entry->call);
    entry->call = NULL;
    entry->piece.by = by;
    entry->piece.count = 0;
    return entry;
}

void entry_remove(EntryTable *table, Entry *entry)
{
    if (!entry)
        return;
    HASH_DEL(table->entries, entry);
    free_entry(entry);
}
