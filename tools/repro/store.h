/* For each piece of GL's state, the steps that made it what it is. The store owns all steps, and frees those
 * that the state no longer leads to, so its size follows the program's objects rather than its calls. */
#pragma once

#include "api/hash.h"
#include "tools/repro/step.h"
#include "tools/repro/traits.h"

typedef struct Writer {
    Step *step;
    uint32_t detail; /* parts a slot further, as a target does a texture unit; 0 stands for any */
    uint32_t scope;  /* the attribute frames that were open; only a pop can tell whether it still holds */
    GLuint name;     /* what a binding binds */
    bool opens;      /* on a stack: a push */
} Writer;

typedef struct SlotKey {
    uint32_t key;
    uint32_t topic;
} SlotKey;

typedef struct Slot {
    SlotKey id;
    Writer *writers; /* oldest first */
    size_t count, capacity;
    UT_hash_handle hh;
} Slot;

/* The state of one object or context. */
typedef struct Holder {
    ObjectKey key;
    Slot *slots;
    FramebufferFact status; /* of a framebuffer */
    uint32_t list_topics;   /* of a display list: a bit for each Topic that its calls have */
    uint64_t retired;       /* its place among the deleted objects, or 0 */
    bool visited;
    UT_hash_handle hh;
} Holder;

/* Start from {0}. */
typedef struct StepStore {
    Holder *holders;
    Step **steps; /* in the trace's order */
    size_t step_count, step_capacity;
    size_t bytes, bytes_after_collection;
    uint64_t retirements;
} StepStore;

void step_store_free(StepStore *store);
void step_store_add(StepStore *store, Step *step);

/* Frees what neither the state nor `spared`, which may be null, leads to, if enough has gathered. */
void step_store_collect(StepStore *store, Step *spared);

/* Each `find` takes null and may give it. The others make what is missing. */
Holder *holder_find(const StepStore *store, ObjectKey key);
Holder *holder_of(StepStore *store, ObjectKey key);
Slot *find_slot(const Holder *holder, Topic topic, uint32_t key);
Slot *slot_of(Holder *holder, Topic topic, uint32_t key);

/* TOPIC_COUNT forgets everything. */
void holder_forget(Holder *holder, Topic topic);

/* Its state is kept for a while, for calls that use it all the same. */
void holder_retire(StepStore *store, Holder *holder);

/* The latest writer's step, or null. */
Step *slot_latest(const Slot *slot);
void slot_append(Slot *slot, Writer writer);

/* Appends it in place of those of the same detail that it is sure to override. */
void slot_replace(Slot *slot, Writer writer);
