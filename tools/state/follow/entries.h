/* What the validator does not keep: each setting's value, and the call behind each piece of state. Each
 * context and object has a table of entries as its Annex, and takes it along when it goes. Results are
 * borrowed. */
#pragma once

#include "api/hash.h"
#include "tools/state/follower.h"
#include "tools/state/settings.h"

/* What an entry is about, and what its index counts. */
typedef enum Mark {
    MARK_OTHER,         /* a call that settings.txt lacks; a hash of what it addresses */
    MARK_UNDER_WAY,     /* a glBegin* that has not ended; likewise */
    MARK_UNIFORM,       /* a location */
    MARK_UNIFORM_BLOCK, /* the binding of a block with this index, like the next */
    MARK_STORAGE_BLOCK,
    MARK_STORAGE,
    MARK_CONTENT,
    MARK_BUILD,
    MARK_ATTACHMENT, /* a slot of a framebuffer */
    MARK_DRAW_BUFFERS,
    MARK_READ_BUFFER,
    MARK_ARRAY_ENABLED, /* an ArraySlot, like the next two */
    MARK_ARRAY_PLACED,
    MARK_ARRAY_FORMAT,
    MARK_RANGE,   /* see range_index */
    MARK_STAGE,   /* of a pipeline */
    MARK_SETTING, /* and above: one for each of gl_settings */
} Mark;

/* The index of what one call has set for all draw buffers, viewports or faces. */
#define EVERY_INDEX UINT32_MAX

typedef struct EntryKey {
    uint32_t mark, index;
} EntryKey;

typedef struct Entry {
    EntryKey key;
    uint64_t id; /* the same, for hashing */
    Piece piece;
    Call *call; /* where numbers cannot tell the value; or null */
    AttribGroups groups;
    UT_hash_handle hh;
} Entry;

typedef struct EntryTable {
    Annex annex;
    Entry *entries;
    bool has_single_indices; /* some setting has been set for one index where it could be for every one */
    uint64_t enabled_arrays; /* of a vertex array, as they were last seen */
} EntryTable;

/* The object's table, which the first makes if need be. The second takes null, and may give it. */
EntryTable *entry_table_of(void *object);
const EntryTable *entry_table_find(const void *object);

/* Forgets all that it holds. */
void entry_table_clear(EntryTable *table);

/* Takes a null table. */
Entry *entry_find(const EntryTable *table, uint32_t mark, uint32_t index);
Author entry_author(const EntryTable *table, uint32_t mark, uint32_t index);

/* A new or emptied entry with this author. A table that is full gives up its oldest. */
Entry *entry_write(EntryTable *table, uint32_t mark, uint32_t index, Author by);
void entry_remove(EntryTable *table, Entry *entry); /* takes null */

static inline uint32_t setting_mark(const Setting *setting)
{
    return MARK_SETTING + (uint32_t)(setting - gl_settings);
}

static inline uint32_t range_index(GLenum target, size_t index)
{
    return target << 16 | (uint32_t)index;
}

typedef struct SavedFrame SavedFrame;

typedef struct Matrices {
    Matrix *items; /* the top is last */
    size_t depth, capacity;
    Author moved_by; /* the latest push or pop */
} Matrices;

typedef struct ContextAnnex {
    EntryTable table;
    SavedFrame *frames[2]; /* the top of the server's attribute stack, and of the client's */
    Matrices matrices[STACK_COUNT];
    bool has_surface;
    double surface_size[2]; /* of the first that it drew to */
} ContextAnnex;

static inline ContextAnnex *context_annex(const Context *context)
{
    return (ContextAnnex *)context->annex;
}

/* A call that has taken effect. The validator's context is as the call left it. */
typedef struct Change {
    Context *context;
    const Call *call;
    const Semantics *does;
    Author by;
} Change;
