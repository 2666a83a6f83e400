#include "tools/state/follow/ledger.h"

enum { MOST_ENTRIES = 1 << 16 };

static void free_entry(Entry *entry)
{
    free(entry->call);
    free(entry);
}

void ledger_clear(Ledger *ledger)
{
    HASH_FREE(ledger->entries, free_entry);
    *ledger = (Ledger){ledger->annex};
}

static void destroy_ledger(Annex *annex)
{
    ledger_clear((Ledger *)annex);
    free(annex);
}

Ledger *ledger_of(void *object)
{
    Object *owner = object;
    if (!owner->annex) {
        owner->annex = allocate(1, sizeof(Ledger));
        owner->annex->destroy = destroy_ledger;
    }
    return (Ledger *)owner->annex;
}

const Ledger *ledger_find(const void *object)
{
    return object ? (const Ledger *)((const Object *)object)->annex : NULL;
}

static uint64_t id_of(uint32_t mark, uint32_t index)
{
    return (uint64_t)mark << 32 | index;
}

Entry *entry_find(const Ledger *ledger, uint32_t mark, uint32_t index)
{
    const uint64_t id = id_of(mark, index);
    Entry *entry = NULL;
    if (ledger)
        HASH_FIND(hh, ledger->entries, &id, sizeof id, entry);
    return entry;
}

Author entry_author(const Ledger *ledger, uint32_t mark, uint32_t index)
{
    const Entry *entry = entry_find(ledger, mark, index);
    return entry ? entry->piece.by : (Author){0};
}

Entry *entry_write(Ledger *ledger, uint32_t mark, uint32_t index, Author by)
{
    Entry *entry = entry_find(ledger, mark, index);
    if (!entry) {
        if (HASH_COUNT(ledger->entries) == MOST_ENTRIES)
            entry_remove(ledger, ledger->entries);
        entry = allocate(1, sizeof *entry);
        entry->key = (EntryKey){mark, index};
        entry->id = id_of(mark, index);
        // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it takes a full table for one that the removal emptied
        HASH_ADD(hh, ledger->entries, id, sizeof entry->id, entry);
    }
    free(entry->call);
    entry->call = NULL;
    entry->piece.by = by;
    entry->piece.count = 0;
    return entry;
}

void entry_remove(Ledger *ledger, Entry *entry)
{
    if (!entry)
        return;
    HASH_DEL(ledger->entries, entry);
    free_entry(entry);
}
