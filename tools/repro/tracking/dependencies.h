/* Ties a new step into the store: what it needs of the state, and which state it becomes. */
#pragma once

#include "api/pixels.h"
#include "tools/repro/tracking/store.h"
#include "validators/context.h"

/* One step that is being tied in. */
typedef struct Link {
    StepStore *store;
    Step *step;
    const Call *call;
    const Semantics *does;
    const Traits *traits;
    Context *context;    /* the validator's, as it is before the call; after it for one from a list */
    Holder *state;       /* the context's */
    Holder *subject;     /* set by link_needs; the context's again for a call that works on no object */
    size_t first_object; /* among the step's, since one step may stand for all the calls of a list */
    bool is_listed;      /* the step is the glCallList that runs this call */
    bool takes_effect;
    Step *work; /* see link_work */
} Link;

static inline bool follows_draws(const Link *link)
{
    return link->store->history.hops > 0;
}

/* That of an object in the step's context, or null. */
static inline Holder *holder_named(const Link *link, ObjectKind kind, uint64_t name)
{
    return holder_find(link->store, object_key(link->step, kind, name));
}

/* In needs.c: the objects that a call names or reaches, and the state that leads it to them. A call that is
 * only compiled into a list needs no more than what it names and reads. */
void link_needs(Link *link, bool is_executed);

/* Likewise: makes a step need every writer of a slot, or of a holder's topic. Either may be null. */
void need_slot(Step *step, const Slot *slot, bool firm);
void need_topic(Step *step, const Holder *holder, Topic topic, bool firm);
void need_attachments(const Link *link, const Holder *framebuffer, int side);

/* In effects.c: for a call that took effect, after all that it needs. */
void link_effects(Link *link);

/* Likewise: whether it is a draw that uses up room in an open span, and is kept for that. */
bool joins_span(const StepStore *store, const Context *context, const Call *call);

/* Likewise: the slot that a call writes or would write, and whether the active texture unit chooses it. */
uint32_t slot_key(const Link *link);
bool slot_is_per_unit(const Link *link);
uint32_t matrix_key(GLenum mode);

/* Likewise: opens or closes the pair in a slot. */
void apply_pair(const Link *link, Holder *holder, uint32_t key);

/* Likewise: the slot of a setting, which a glPopAttrib may undo. */
void write_setting(const Link *link, Topic topic, uint32_t key, Writer writer);

/* In lifetimes.c: what a call makes, binds for the first time, or deletes. */
void apply_creation(Link *link);
void note_first_bindings(const Link *link);
void apply_deletion(const Link *link);

/* Likewise: the holder of one of the validator's objects, which may have lost its name. Takes null. */
Holder *holder_of_object(const Link *link, const void *object);

/* In transfers.c: the content that a call other than a draw reads, and what it reads through pointers. */
void link_pointer_contents(Link *link);
void link_transfer(Link *link);

/* Likewise: for a call with TOPIC_STORAGE or TOPIC_CONTENT. */
void apply_content(Link *link);

/* Likewise: for a PayloadState whose `user` is a Context, or null. */
PixelStore context_pixel_store(void *user, bool pack);

/* In pipeline.c: the state and the content that the outcome of a call depends on, and what it draws. */
void link_pipeline(Link *link);

/* In pictures.c: what a call reads of its framebuffers, and writes into them. */
void link_framebuffers(Link *link);

/* Likewise: for the step that ends a frame, and for one that binds a surface as a texture. */
void link_frame_end(Link *link, const SurfaceFact *surface);
void need_surface(Link *link, const SurfaceFact *surface);

/* The key of a binding in TOPIC_BINDING. `point` is a texture unit, or a target where that matters. */
static inline uint32_t binding_key(ObjectKind kind, uint64_t point)
{
    return mix(mix(0, kind), point);
}

/* KEY_ANY is for a topic that has one slot. */
enum { KEY_ANY = 0, KEY_OPEN_LIST = 2 };

/* Those of all objects, each with its object's name. Null or empty when there is none. */
static inline Slot *open_spans(const Holder *context)
{
    return find_slot(context, TOPIC_SPAN, KEY_ANY);
}

/* The key of a function that has no selectors. */
static inline uint32_t family_key(FunctionId function)
{
    return traits_of(function)->family;
}

/* The glBegin that is open, or the glNewList; or null. */
static inline Step *open_primitive(const Holder *context)
{
    return slot_latest(find_slot(context, TOPIC_ACTIVITY, family_key(FN_glBegin)));
}

static inline Step *open_list(const Holder *context)
{
    return slot_latest(find_slot(context, TOPIC_ACTIVITY, KEY_OPEN_LIST));
}
