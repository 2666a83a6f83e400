/* The attribute stacks. The validator has judged each push and pop. GL 4.6 compatibility §21.6. */
#include "tools/state/follow/changes.h"

/* Far more than a driver's stack holds. Past it, a push saves nothing, and its pop restores nothing. */
enum { MOST_SAVED = 1 << 17 };

/* What a frame holds of the context's table, or of a texture's. */
typedef struct SavedTable {
    Texture *texture; /* held; or null */
    EntryTable copy;
} SavedTable;

struct SavedFrame {
    SavedFrame *below;
    size_t saved_count;    /* of the tables and entries in it and in all below */
    uint64_t pushes_above; /* that saved nothing */
    AttribGroups groups;
    SavedTable *tables;
    size_t count, capacity;
};

static bool is_client(const Change *change)
{
    return change->does->family == FN_glPushClientAttrib;
}

static EntryTable *original_of(const Change *change, const SavedTable *saved)
{
    return saved->texture ? entry_table_of(saved->texture) : &context_annex(change->context)->table;
}

static Entry *copy_entry(EntryTable *to, const Entry *entry)
{
    Entry *copy = entry_write(to, entry->key.mark, entry->key.index, entry->piece.by);
    copy->piece = entry->piece;
    copy->groups = entry->groups;
    copy->call = entry->call ? copy_for_entry(entry->call) : NULL;
    return copy;
}

static void save(const Change *change, SavedFrame *frame, Texture *texture)
{
    frame->tables = grow_array(frame->tables, &frame->capacity, frame->count + 1, sizeof *frame->tables);
    SavedTable *saved = &frame->tables[frame->count++];
    saved->texture = object_hold(texture);
    for (const Entry *entry = original_of(change, saved)->entries; entry; entry = entry->hh.next)
        if (entry->groups & frame->groups)
            copy_entry(&saved->copy, entry);
    frame->saved_count += 1 + HASH_COUNT(saved->copy.entries);
}

static void save_textures(const Change *change, SavedFrame *frame)
{
    TextureState *state = &change->context->texture;
    for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++) {
        save(change, frame, state->defaults[kind]);
        for (GLuint unit = 0; unit < state->units_used; unit++)
            if (state->units[unit].bound[kind])
                save(change, frame, state->units[unit].bound[kind]);
    }
}

static SavedFrame *free_frame(SavedFrame *frame)
{
    SavedFrame *below = frame->below;
    for (size_t i = 0; i < frame->count; i++) {
        object_drop(frame->tables[i].texture);
        entry_table_clear(&frame->tables[i].copy);
    }
    free(frame->tables);
    free(frame);
    return below;
}

void saved_frames_free(SavedFrame *top)
{
    while (top)
        top = free_frame(top);
}

void push_attribs(const Change *change)
{
    SavedFrame **top = &context_annex(change->context)->frames[is_client(change)];
    if (*top && (*top)->saved_count >= MOST_SAVED) {
        (*top)->pushes_above++;
        return;
    }
    AttribGroups mask = (GLbitfield)call_argument(change->call, ARG_mask, 0);
    SavedFrame *frame = allocate(1, sizeof *frame);
    *frame = (SavedFrame){*top, *top ? (*top)->saved_count : 0,
                          .groups = is_client(change) ? mask << CLIENT_GROUPS_SHIFT : mask};
    *top = frame;
    save(change, frame, NULL);
    if (frame->groups & GL_TEXTURE_BIT)
        save_textures(change, frame);
}

/* An entry without numbers stands for the default, and still tells which pop brought that back. */
static void restore(const Change *change, const SavedTable *saved, AttribGroups groups)
{
    EntryTable *table = original_of(change, saved);
    uint64_t pop = change->by.run_at ? change->by.run_at : change->by.n;
    for (Entry *entry = table->entries, *next = NULL; entry; entry = next) {
        next = entry->hh.next;
        if (!(entry->groups & groups) || entry_find(&saved->copy, entry->key.mark, entry->key.index))
            continue;
        bool is_single = entry->key.mark >= MARK_SETTING && entry->key.index != EVERY_INDEX &&
                         scope_has_every(gl_settings[entry->key.mark - MARK_SETTING].scope);
        if (entry->call || is_single)
            entry_remove(table, entry);
        else
            entry_write(table, entry->key.mark, entry->key.index, (Author){.restored_at = pop});
    }
    for (const Entry *entry = saved->copy.entries; entry; entry = entry->hh.next) {
        Author now = entry_author(table, entry->key.mark, entry->key.index);
        if (now.n != entry->piece.by.n || now.run_at != entry->piece.by.run_at)
            copy_entry(table, entry)->piece.by.restored_at = pop;
    }
}

void pop_attribs(const Change *change)
{
    SavedFrame **top = &context_annex(change->context)->frames[is_client(change)];
    if (!*top)
        return;
    if ((*top)->pushes_above) {
        (*top)->pushes_above--;
        return;
    }
    for (size_t i = 0; i < (*top)->count; i++)
        restore(change, &(*top)->tables[i], (*top)->groups);
    *top = free_frame(*top);
}
