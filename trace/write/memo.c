#include "trace/write/memo.h"

#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "api/memory.h"

enum { WORDS = 4 << 20, FEWEST_SLOTS = 1 << 10, MOST_SLOTS = 1 << 20, SLOTS_PER_ENTRY = 4, LONGEST = 512 };

typedef struct Entry {
    uint32_t successor; /* the entry that was last used after this one */
    uint16_t function, key_size;
    uint32_t length;
    char bytes[]; /* the key, and then the text */
} Entry;

/* Entries are named by where they start in `words`. Entry 0 is empty, and matches no key. */
struct Memo {
    uint32_t used, last;
    uint32_t entry_count;
    uint32_t slot_count; /* a power of two; no more than needed, so that they stay in the processor's cache */
    uint32_t slots[MOST_SLOTS];
    uint64_t words[WORDS];
};

static uint32_t entry_words(size_t bytes)
{
    return (sizeof(Entry) + bytes + sizeof(uint64_t) - 1) / sizeof(uint64_t);
}

static void forget_all(Memo *memo)
{
    memset(memo->slots, 0, memo->slot_count * sizeof *memo->slots);
    memo->slot_count = FEWEST_SLOTS;
    memo->used = entry_words(0);
    memo->last = memo->entry_count = 0;
    memset(memo->words, 0, sizeof(Entry));
}

Memo *memo_create(void)
{
    Memo *memo = allocate(1, sizeof *memo);
    forget_all(memo);
    return memo;
}

void memo_destroy(Memo *memo)
{
    free(memo);
}

static Entry *entry_at(Memo *memo, uint32_t index)
{
    return (Entry *)&memo->words[index];
}

static uint32_t *slot_of(Memo *memo, const CallKey *key)
{
    return &memo->slots[(XXH3_64bits(key->bytes, key->size) + key->function) & (memo->slot_count - 1)];
}

/* Each slot's entry belongs in it or in its new twin, and has_key tells which. */
static void double_slots(Memo *memo)
{
    memcpy(memo->slots + memo->slot_count, memo->slots, memo->slot_count * sizeof *memo->slots);
    memo->slot_count *= 2;
}

static bool has_key(const Entry *entry, const CallKey *key)
{
    return entry->length && entry->function == key->function && entry->key_size == key->size &&
           memcmp(entry->bytes, key->bytes, key->size) == 0;
}

static void follow(Memo *memo, uint32_t index)
{
    entry_at(memo, memo->last)->successor = index;
    memo->last = index;
}

Remembered memo_find(Memo *memo, const CallKey *key)
{
    if (key->size > LONGEST)
        return (Remembered){0};
    uint32_t index = entry_at(memo, memo->last)->successor;
    if (has_key(entry_at(memo, index), key)) {
        memo->last = index;
    } else {
        index = *slot_of(memo, key);
        if (!has_key(entry_at(memo, index), key))
            return (Remembered){0};
        follow(memo, index);
    }
    Entry *entry = entry_at(memo, index);
    return (Remembered){entry->bytes + entry->key_size, entry->length};
}

void memo_add(Memo *memo, const CallKey *key, const char *text, size_t length)
{
    if (key->size > LONGEST || length > LONGEST)
        return;
    uint32_t words = entry_words(key->size + length);
    if (words > WORDS - memo->used)
        forget_all(memo);
    if (++memo->entry_count * SLOTS_PER_ENTRY > memo->slot_count && memo->slot_count < MOST_SLOTS)
        double_slots(memo);
    Entry *entry = entry_at(memo, memo->used);
    *entry = (Entry){.function = key->function, .key_size = key->size, .length = length};
    memcpy(mempcpy(entry->bytes, key->bytes, key->size), text, length);
    *slot_of(memo, key) = memo->used;
    follow(memo, memo->used);
    memo->used += words;
}
