/* For each piece of GL's state, the steps that made it what it is. The store owns all steps, and frees those
 * that the state no longer leads to, so its size follows the program's objects rather than its calls. */
#pragma once

#include "api/hash.h"
#include "tools/repro/tracking/region.h"
#include "tools/repro/tracking/step.h"
#include "tools/repro/tracking/traits.h"

typedef struct Writer {
    Step *step;
    uint32_t detail; /* parts a slot further, as a target does a texture unit; 0 stands for any */
    uint32_t scope;  /* the attribute frames that were open; only a pop can tell whether it still holds */
    GLuint value;    /* what a binding binds, the mask of a push, or whether a setting is in force */
    bool opens;      /* on a stack: a push */
    Region region;   /* of content: the part of it that is still this step's */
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

/* What has state though it is no object of GL's. They stand for a kind in an ObjectKey. */
enum { HOLDER_SURFACE = OBJECT_KIND_COUNT, HOLDER_EGL_IMAGE, HOLDER_SHARE_GROUP };

/* The state of one object or context. */
typedef struct Holder Holder;
struct Holder {
    ObjectKey key;
    Slot *slots;
    uint32_t topics;              /* a bit for each Topic that it has had a slot of */
    Step *summaries[TOPIC_COUNT]; /* see need_summary */
    FramebufferFact status;       /* of a framebuffer */
    Holder *lender;               /* whose content it shows, as a view does; or null */
    uint32_t users;               /* that keep it after its deletion: borrowers, and attachments */
    uint64_t retired;             /* its place among the deleted objects, or 0 */
    bool is_glyph;                /* a display list of glXUseXFont */
    bool visited;
    UT_hash_handle hh;
};

/* What a draw takes for granted of the pixels that it draws over. */
typedef enum Beneath {
    BENEATH_FRAME, /* only what the same frame drew: a guess, which holds when each frame covers all */
    BENEATH_SWAP,  /* all, but a swap leaves a window undefined, as the specifications have it */
    BENEATH_ALL,   /* all, as in replay */
} Beneath;

/* How far the results of draws are followed back. */
typedef struct History {
    int hops; /* how many times a chain of them may step into an earlier frame; 0 leaves all draws out */
    Beneath beneath;
} History;

enum { ALL_HOPS = INT32_MAX };

/* Start from {0}, and set the first two members. */
typedef struct StepStore {
    History history;
    /* Null, or where pinned steps go, with all that they need. They are then forgotten like any other, and
     * steps hold no data. */
    EventSet *selection;

    Holder *holders;
    Step **steps; /* in the trace's order */
    size_t step_count, step_capacity;
    size_t bytes, bytes_after_collection;
    uint64_t retirements;
} StepStore;

void step_store_free(StepStore *store);
void step_store_add(StepStore *store, Step *step);

/* A step with no call, in the place of `like`. It stands for all that it is made to need. */
Step *step_store_add_group(StepStore *store, const Step *like);

/* Each `find` takes null and may give it. The others make what is missing. A slot is changed only through
 * slot_of. */
Holder *holder_find(const StepStore *store, ObjectKey key);
Holder *holder_of(StepStore *store, ObjectKey key);
Slot *find_slot(const Holder *holder, Topic topic, uint32_t key);
Slot *slot_of(Holder *holder, Topic topic, uint32_t key);

/* TOPIC_COUNT forgets everything. */
void holder_forget(Holder *holder, Topic topic);

/* Its state is kept for a while, for calls that use it all the same, and its content while it has users. */
void holder_retire(StepStore *store, Holder *holder);
void holder_release(Holder *holder);

/* An empty holder for a name that is used again. The users of the old one keep theirs. */
Holder *holder_renew(StepStore *store, ObjectKey key);

/* Frees the holders that later deletions have pushed out. */
void step_store_drop_retired(StepStore *store);

/* Of the latest writer: its step or null, and its value or 0. Both take null. */
Step *slot_latest(const Slot *slot);
GLuint slot_value(const Slot *slot);

void slot_append(Slot *slot, Writer writer);

/* Appends it in place of those of the same detail that it is sure to override. */
void slot_replace(Slot *slot, Writer writer);

/* Whether a writer whose `value` is set may still hold. Takes null. */
bool slot_may_be_set(const Slot *slot);

/* For content: takes a region from the slot's writers, and gives it to `step` unless that is null. */
void slot_overwrite(StepStore *store, Slot *slot, Region region, Step *step);
