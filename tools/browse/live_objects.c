#include "tools/browse/live_objects.h"

#include "api/formats.h"
#include "api/memory.h"
#include "api/semantics.h"
#include "tools/common/object_names.h"
#include "validators/context.h"

/* Of a range of lists, only this many names are followed. */
enum { LONGEST_RANGE = 1 << 16 };

typedef struct Key {
    int64_t owner; /* a share group or a context */
    uint64_t name;
} Key;

typedef struct Living {
    Key key;
    uint64_t made_at;
    UT_hash_handle hh;
} Living;

struct LiveObjects {
    Living *living[OBJECT_KIND_COUNT];
    uint64_t made[OBJECT_KIND_COUNT];
};

LiveObjects *live_objects_create(void)
{
    return allocate(1, sizeof(LiveObjects));
}

void live_objects_destroy(LiveObjects *objects)
{
    for (ObjectKind kind = 0; kind < OBJECT_KIND_COUNT; kind++)
        HASH_FREE(objects->living[kind], free);
    free(objects);
}

static Living *find(const LiveObjects *objects, ObjectKind kind, const Key *key)
{
    Living *entry = NULL;
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it cannot follow a key read as bytes
    HASH_FIND(hh, objects->living[kind], key, sizeof *key, entry);
    return entry;
}

static void add(LiveObjects *objects, ObjectKind kind, const Key *key, uint64_t call)
{
    if (!key->name || find(objects, kind, key))
        return;
    Living *entry = allocate(1, sizeof *entry);
    *entry = (Living){*key, call};
    HASH_ADD(hh, objects->living[kind], key, sizeof(Key), entry);
    objects->made[kind]++;
}

static void strike(LiveObjects *objects, ObjectKind kind, const Key *key)
{
    /* glDeleteObjectARB takes a shader or a program. */
    if (kind == OBJECT_PROGRAM && !find(objects, kind, key))
        kind = OBJECT_SHADER;
    Living *entry = find(objects, kind, key);
    if (entry) {
        HASH_DEL(objects->living[kind], entry);
        free(entry);
    }
}

void live_objects_call(LiveObjects *objects, const Context *context, const Call *call)
{
    const Function *function = &functions[call->function];
    /* Legacy code binds names that it never generated. */
    bool binds = function->canonical == FN_glBindTexture || function->canonical == FN_glBindBuffer;
    int creates = binds ? 1 : semantics[call->function].creates;
    int index = creates >= 0 ? creates : semantics[call->function].deletes;
    if (index < 0 || !context || call->error || call->unfinished)
        return;
    ObjectKind kind = function->parameters[index].object;
    bool is_range = function_takes(call->function, ARG_range) && argument_name(call, index, 0);
    int64_t count = is_range ? call_argument(call, ARG_range, 0) : (int64_t)argument_name_count(call, index);
    for (int64_t i = 0; i < count && (!is_range || i < LONGEST_RANGE); i++) {
        Key key = {object_is_shared(kind) ? context->shared->id : context->id,
                   is_range ? argument_name(call, index, 0) + i : argument_name(call, index, i)};
        if (creates >= 0)
            add(objects, kind, &key, call->n);
        else
            strike(objects, kind, &key);
    }
}

Survivors live_objects_survivors(const LiveObjects *objects, ObjectKind kind)
{
    Survivors survivors = {objects->made[kind], HASH_COUNT(objects->living[kind])};
    for (const Living *entry = objects->living[kind]; entry && survivors.shown < SHOWN_SURVIVORS;
         entry = entry->hh.next) {
        survivors.names[survivors.shown] = entry->key.name;
        survivors.made_at[survivors.shown++] = entry->made_at;
    }
    return survivors;
}

static void add_texture(void *total, const void *object)
{
    const Texture *texture = object;
    for (int face = 0; !texture->is_view && face < texture->shape->faces; face++) {
        for (int level = 0; level < MAX_LEVELS; level++) {
            const Image *image = texture_image(texture, face, level);
            if (!image->defined || !image->format)
                continue;
            int64_t size = format_image_size(image->format, image->width, image->height, image->depth);
            *(int64_t *)total = saturating_add(
                *(int64_t *)total, saturating_multiply(size, image->samples > 1 ? image->samples : 1));
        }
    }
}

int64_t texture_memory(const Validator *validator)
{
    int64_t total = 0;
    const Context *contexts = validator_contexts(validator);
    for (const Context *context = contexts; context; context = context->hh.next) {
        for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
            add_texture(&total, context->texture.defaults[kind]);
        const Context *first_of_group = contexts;
        while (first_of_group->shared != context->shared)
            first_of_group = first_of_group->hh.next;
        if (first_of_group == context)
            name_table_visit(&context->shared->names[OBJECT_TEXTURE], add_texture, &total);
    }
    return total;
}
