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

Entry *entry_find(const Ledger *ledger, uint32_t mark, uint32_t index)
{
    const EntryKey key = {mark, index};
    Entry *entry = NULL;
    if (ledger)
        HASH_FIND(hh, ledger->entries, &key, sizeof key, entry);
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
        HASH_ADD(hh, ledger->entries, key, sizeof entry->key, entry);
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
