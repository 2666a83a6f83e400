/* Ties a new step into the store: what it needs of the state, and which state it becomes. */
#pragma once

#include "tools/repro/store.h"
#include "validators/context.h"

/* One step that is being tied in. */
typedef struct Link {
    StepStore *store;
    Step *step;
    const Call *call;
    const Semantics *does;
    const Traits *traits;
    Context *context; /* the validator's, as it is before the call */
    Holder *state;    /* the context's */
    Holder *subject;  /* set by link_needs; the context's again for a call that works on no object */
} Link;

/* In needs.c. A call that is only compiled into a list needs no more than what it names and reads. */
void link_needs(Link *link, bool is_executed);

/* Likewise: makes a step need every writer of a slot, which may be null. */
void need_slot(Step *step, const Slot *slot, bool firm);

/* In effects.c: for a call that took effect, after link_needs. */
void link_effects(Link *link);

/* Likewise: whether it is a draw that uses up room in an open span, and is kept for that. */
bool joins_span(const StepStore *store, const Context *context, const Call *call);

/* Likewise: for a call that goes into the list that is open. */
void link_into_list(Link *link);

/* Likewise: the slot that a call writes or would write, and whether the active texture unit chooses it. */
uint32_t slot_key(const Link *link);
bool slot_is_per_unit(const Link *link);

/* The key of a binding in TOPIC_BINDING. `point` is a texture unit, or a target where that matters. */
static inline uint32_t binding_key(ObjectKind kind, uint64_t point)
{
    return mix(mix(0, kind), point);
}

/* KEY_ANY is for a topic that has one slot. In a context's other topics it holds the latest glCallList that
 * may have changed any of their slots. */
enum { KEY_ANY = 0, KEY_OPEN_LIST = 2 };

enum { CONTENT_SLOTS = 1024 }; /* how many updates of one object are remembered, at most */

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
