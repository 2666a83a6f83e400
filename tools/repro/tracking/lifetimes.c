/* How objects come and go. */
#include "tools/repro/tracking/dependencies.h"

/* Ties one of the validator's objects to its holder from its deletion on. It lives for as long as it is
 * attached somewhere, though its name may go to another. */
typedef struct Afterlife {
    Annex annex;
    Holder *holder;
} Afterlife;

static void end_afterlife(Annex *annex)
{
    holder_release(((Afterlife *)annex)->holder);
    free(annex);
}

static void begin_afterlife(Object *object, Holder *holder)
{
    if (!object || object->annex)
        return;
    Afterlife *afterlife = allocate(1, sizeof *afterlife);
    *afterlife = (Afterlife){{end_afterlife}, holder};
    object->annex = &afterlife->annex;
    holder->users++;
}

Holder *holder_of_object(const Link *link, const void *object)
{
    const Object *named = object;
    if (named && named->annex)
        return ((const Afterlife *)named->annex)->holder;
    return named ? holder_of(link->store, object_key(link->step, named->kind, named->name)) : NULL;
}

/* A name that is made again starts afresh. */
void apply_creation(Link *link)
{
    const Call *call = link->call;
    int8_t index = link->does->creates;
    ObjectKind kind = argument_object(call, index);
    for (size_t i = 0, count = argument_name_count(call, index); i < count; i++) {
        ObjectKey key = object_key(link->step, kind, argument_name(call, index, i));
        if (kind == OBJECT_DISPLAY_LIST || !key.name)
            continue;
        /* Its deletion comes along, since that unbound the old object. */
        const Holder *old = holder_find(link->store, key);
        if (count == 1 && !follows_draws(link) && slot_latest(find_slot(old, TOPIC_FIRST_BINDING, KEY_ANY)))
            need_slot(link->step, find_slot(old, TOPIC_DELETION, KEY_ANY), false);
        link->subject = holder_renew(link->store, key);
        slot_append(slot_of(link->subject, TOPIC_CREATION, KEY_ANY),
                    (Writer){link->step, .value = (GLuint)count});
    }
}

void note_first_bindings(const Link *link)
{
    for (size_t i = link->first_object; i < link->step->object_count; i++) {
        Holder *holder = holder_of(link->store, link->step->objects[i]);
        if (!holder->key.name || holder->key.kind == OBJECT_PROGRAM)
            continue;
        if (holder->retired && follows_draws(link))
            holder = holder_renew(link->store, holder->key);
        holder->retired = 0;
        if (!slot_latest(find_slot(holder, TOPIC_FIRST_BINDING, KEY_ANY)))
            slot_append(slot_of(holder, TOPIC_FIRST_BINDING, KEY_ANY), (Writer){link->step});
    }
}

/* Whatever keeps an object keeps its deletion, which unbinds it, and detaches it from what is bound. */
static void tie_deletion(const Link *link, const Holder *holder)
{
    const Slot *creation = find_slot(holder, TOPIC_CREATION, KEY_ANY);
    Step *first = slot_latest(find_slot(holder, TOPIC_FIRST_BINDING, KEY_ANY));
    if (slot_latest(creation) && (!first || creation->writers[0].value == 1))
        first = slot_latest(creation);
    if (first)
        step_need(first, link->step, false);
    ObjectKind kind = holder->key.kind;
    if (kind == OBJECT_PROGRAM || kind == OBJECT_SYNC) /* only these must exist to be deleted */
        need_slot(link->step, creation, true);
    if (kind == OBJECT_BUFFER)
        need_slot(link->step, find_slot(link->state, TOPIC_BINDING, binding_key(OBJECT_VERTEX_ARRAY, 0)),
                  false);
    if (kind == OBJECT_TEXTURE || kind == OBJECT_RENDERBUFFER)
        for (GLenum side = GL_READ_FRAMEBUFFER; side <= GL_DRAW_FRAMEBUFFER; side++)
            need_slot(link->step,
                      find_slot(link->state, TOPIC_BINDING, binding_key(OBJECT_FRAMEBUFFER, side)), false);
}

void apply_deletion(const Link *link)
{
    enum { MOST_LISTS = 1 << 16 };
    const Call *call = link->call;
    int8_t index = link->does->deletes;
    ObjectKind kind = argument_object(call, index);
    bool is_range = kind == OBJECT_DISPLAY_LIST;
    int64_t count = is_range ? call->args[1].i : (int64_t)argument_name_count(call, index);
    for (int64_t i = 0; i < count && (!is_range || i < MOST_LISTS); i++) {
        uint64_t name = is_range ? call->args[0].u + (uint64_t)i : argument_name(call, index, (size_t)i);
        Holder *holder = name ? holder_named(link, kind, name) : NULL;
        if (!holder)
            continue;
        if (is_range) {
            Step *definition = slot_latest(find_slot(holder, TOPIC_STORAGE, KEY_ANY));
            if (definition && follows_draws(link))
                step_need(definition, link->step, false);
            holder_forget(holder, TOPIC_COUNT);
        } else if (follows_draws(link)) {
            if (holder->retired && !holder->users)
                continue;
            tie_deletion(link, holder);
            begin_afterlife(object_find(link->context, kind, (GLuint)name), holder);
        }
        slot_replace(slot_of(holder, TOPIC_DELETION, KEY_ANY), (Writer){link->step});
        holder_retire(link->store, holder);
    }
}
