#include "validators/object.h"

/* Names are small integers, which Fibonacci hashing spreads for the price of one multiplication. */
#define HASH_FUNCTION(key, length, hash) ((hash) = (*(const uint32_t *)(key)*UINT32_C(2654435769)) >> 7)

#include <stdio.h>

#include "api/memory.h"
#include "validators/check.h"

/* Keeps memory flat in a program that makes and deletes objects for ever. */
enum { REMEMBERED_DELETIONS = 4096, SMALL_NAMES = 1 << 16, SHOWN_LABEL_LENGTH = 64 };

struct Name {
    NameOrigin origin;
    Object *object;
    uint64_t deleted_at;
    UT_hash_handle hh;
};

static NameTable *table_of(const Context *context, ObjectKind kind)
{
    bool shared = object_is_shared(kind) || (kind == OBJECT_FRAMEBUFFER && context->framebuffer.shares_names);
    return shared ? &context->shared->names[kind] : (NameTable *)&context->names[kind];
}

static Name *find(Name *names, GLuint name)
{
    Name *entry = NULL;
    HASH_FIND(hh, names, &name, sizeof name, entry);
    return entry;
}

static void add(Name **names, Name *entry)
{
    HASH_ADD(hh, *names, origin.name, sizeof entry->origin.name, entry);
}

static void take_out(Name **names, Name *entry)
{
    HASH_DEL(*names, entry);
}

static Name *use_name(const Check *check, NameTable *table, GLuint name)
{
    Name *entry = find(table->names, name);
    if (entry)
        return entry;
    entry = find(table->deleted, name);
    table->has_chosen_names |= !entry && check->does->effect != EFFECT_CREATE;
    if (entry)
        take_out(&table->deleted, entry);
    else
        entry = allocate(1, sizeof *entry);
    const Call *call = check->call;
    table->frame = current_frame(check);
    *entry = (Name){.origin = {name, call ? call->site : 0, call ? call->n : 0, table->frame}};
    add(&table->names, entry);
    return entry;
}

void *object_find(const Context *context, ObjectKind kind, GLuint name)
{
    const NameTable *table = table_of(context, kind);
    Object *object = name < table->small_names ? table->by_small_name[name] : NULL;
    if (name >= SMALL_NAMES) {
        const Name *entry = find(table->names, name);
        object = entry ? entry->object : NULL;
    }
    if (object)
        object->found_in_frame = table->frame;
    return object;
}

static void index_object(NameTable *table, GLuint name, Object *object)
{
    if (name >= SMALL_NAMES)
        return;
    table->by_small_name = grow_array(table->by_small_name, &table->small_names, name + 1, sizeof(Object *));
    table->by_small_name[name] = object;
}

bool name_is_used(const Context *context, ObjectKind kind, GLuint name)
{
    return find(table_of(context, kind)->names, name) != NULL;
}

uint64_t name_made_at(const Context *context, ObjectKind kind, GLuint name)
{
    const Name *entry = find(table_of(context, kind)->names, name);
    return entry ? entry->origin.call : 0;
}

bool deletions_are_forgotten(const Context *context, ObjectKind kind)
{
    return table_of(context, kind)->has_forgotten;
}

bool names_are_chosen(const Context *context, ObjectKind kind)
{
    return table_of(context, kind)->has_chosen_names;
}

uint64_t name_deleted_at(const Context *context, ObjectKind kind, GLuint name)
{
    const Name *entry = find(table_of(context, kind)->deleted, name);
    return entry ? entry->deleted_at : 0;
}

void name_generate(const Check *check, ObjectKind kind, GLuint name)
{
    if (name)
        use_name(check, table_of(check->context, kind), name);
}

void apply_generate_names(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        name_generate(check, check->does->object, name_at(check, i));
}

void objects_keep(Context *context)
{
    if (context)
        context->shared->reprieve.waiting++;
}

void objects_let_go(Context *context)
{
    if (context)
        context->shared->reprieve.waiting--;
}

static void end_reprieve(Reprieve *reprieve)
{
    while (reprieve->count)
        object_drop(reprieve->objects[--reprieve->count]);
}

/* Drops the reference of a name. A thread looks at objects for a little longer than it waits, so those that
 * were kept for it go only at the next occasion. */
static void drop_named(Context *context, Object *object)
{
    Reprieve *reprieve = &context->shared->reprieve;
    reprieve->objects =
        grow_array(reprieve->objects, &reprieve->capacity, reprieve->count + 1, sizeof(Object *));
    reprieve->objects[reprieve->count++] = object;
    if (!reprieve->waiting)
        end_reprieve(reprieve);
}

void reprieve_free(Reprieve *reprieve)
{
    end_reprieve(reprieve);
    free(reprieve->objects);
}

void *object_create_default(ObjectKind kind, size_t size, void (*release)(void *object))
{
    Object *object = allocate(1, size);
    *object = (Object){.kind = kind, .references = 1, .release = release};
    return object;
}

void *object_create(Check *check, ObjectKind kind, GLuint name, size_t size, void (*release)(void *object))
{
    Object *object = object_create_default(kind, size, release);
    object->name = name;
    object->created_at = check->call ? check->call->n : 0;
    NameTable *table = table_of(check->context, kind);
    Name *entry = use_name(check, table, name);
    index_object(table, name, object);
    drop_named(check->context, entry->object);
    entry->object = object;
    return object;
}

void object_delete(Check *check, ObjectKind kind, GLuint name)
{
    NameTable *table = table_of(check->context, kind);
    Name *entry = find(table->names, name);
    if (!entry)
        return;
    Object *object = entry->object;
    index_object(table, name, NULL);
    take_out(&table->names, entry);
    *entry = (Name){.origin.name = name, .deleted_at = check->call ? check->call->n : 0};
    if (object)
        object->deleted_at = entry->deleted_at;
    add(&table->deleted, entry);
    if (HASH_COUNT(table->deleted) > REMEMBERED_DELETIONS) {
        Name *oldest = table->deleted;
        take_out(&table->deleted, oldest);
        free(oldest);
        table->has_forgotten = true;
    }
    drop_named(check->context, object);
}

void object_delete_range(Check *check, ObjectKind kind, GLuint first, int64_t count)
{
    NameTable *table = table_of(check->context, kind);
    if (count <= HASH_COUNT(table->names)) {
        for (int64_t i = 0; i < count; i++)
            object_delete(check, kind, first + (GLuint)i);
        return;
    }
    Name *entry = NULL;
    Name *next = NULL;
    HASH_ITER (hh, table->names, entry, next)
        if (entry->origin.name >= first && entry->origin.name - first < count)
            object_delete(check, kind, entry->origin.name);
}

void *object_hold(void *object)
{
    if (object)
        ((Object *)object)->references++;
    return object;
}

void object_drop(void *object)
{
    Object *counted = object;
    if (!counted || --counted->references > 0)
        return;
    if (counted->release)
        counted->release(counted);
    if (counted->annex)
        counted->annex->destroy(counted->annex);
    free(counted->label);
    free(counted->stores);
    free(counted);
}

void object_assign(void *pointer, void *object)
{
    void *old = NULL;
    memcpy(&old, pointer, sizeof old);
    object_hold(object);
    memcpy(pointer, &object, sizeof object);
    object_drop(old);
}

ObjectText object_text(const void *object)
{
    const Object *named = object;
    Text label = {0};
    if (named->label) {
        size_t shown = 0;
        size_t length = strlen(named->label);
        while (shown < length && shown < SHOWN_LABEL_LENGTH) {
            size_t character = utf8_length(named->label + shown, length - shown);
            shown += character ? character : 1;
        }
        text_add(&label, " ");
        text_add_quoted(&label, named->label, shown);
        text_add(&label, shown < length ? "..." : "");
    }
    ObjectText result;
    snprintf(result.text, sizeof result.text, "%s %u%s", object_kind_name(named->kind), named->name,
             text_string(&label));
    text_free(&label);
    return result;
}

const NameTable *names_of_kind(const Context *context, ObjectKind kind)
{
    return table_of(context, kind);
}

size_t name_table_count(const NameTable *table)
{
    return HASH_COUNT(table->names);
}

void name_table_visit_origins(const NameTable *table, OriginVisitor *visit, void *user)
{
    for (const Name *entry = table->names; entry; entry = entry->hh.next)
        visit(user, &entry->origin, entry->object);
}

void name_table_visit(const NameTable *table, void (*visit)(void *user, const void *object), void *user)
{
    for (const Name *entry = table->names; entry; entry = entry->hh.next)
        if (entry->object)
            visit(user, entry->object);
}

static void free_name(Name *entry)
{
    object_drop(entry->object);
    free(entry);
}

void name_table_free(NameTable *table)
{
    HASH_FREE(table->names, free_name);
    HASH_FREE(table->deleted, free_name);
    free(table->by_small_name);
}
