/* A step: a call that may go into the reproducer, with its facts and the earlier steps that it needs. A step
 * owns its copies. */
#pragma once

#include "api/facts.h"
#include "tools/common/object_names.h"

typedef struct Step Step;

typedef struct Need {
    Step *step;
    bool firm; /* the validator could not tell if it were missing, so it stays while the needing step does */
} Need;

/* Copies that are freed together. Start from {0}. */
typedef struct Copies {
    void **blocks;
    size_t count, capacity, bytes;
} Copies;

struct Step {
    Call *call; /* null for a write into a mapping, which is then the only fact */
    uint64_t frame;
    CurrentFact current;
    int64_t share_group;

    Fact *facts; /* about memory and client arrays, which come before the call, and about its outcome */
    size_t fact_count, fact_capacity;
    FramebufferFact framebuffers[2]; /* the driver's word on those bound; name 0 for none */

    Need *needs;
    size_t need_count, need_capacity;
    ObjectKey *objects; /* that it names or works on */
    size_t object_count, object_capacity;
    Step
        *source; /* among the needs: the link that numbered its uniforms, or the call that made its mapping */

    int bulk;   /* the argument that holds an image or a buffer's content, or -1 */
    bool blank; /* zeros stand in for that, and for the content of its facts */
    Copies copies;

    int distance;      /* from the live state, while garbage is collected; negative when out of reach */
    bool wanted, kept; /* while the slice is shrunk */
    uint64_t excused;  /* the troubles that it had before that */
};

/* With `keep_bulk` false, a large image or buffer is not copied, and the step is blank for good. */
Step *step_create(const Call *call, bool keep_bulk);
void step_free(Step *step);

/* Each takes a null `needed`. */
void step_need(Step *step, Step *needed, bool firm);
void step_pair(Step *step, Step *needed);

void step_add_object(Step *step, ObjectKey key);
void step_add_fact(Step *step, const Fact *fact);
size_t step_size(const Step *step);

/* Whether it holds more content than reads well. */
bool step_is_bulky(const Step *step);

/* The call as it is to be made, with `data` as its room. */
Call step_call(const Step *step, Data data[MAX_PARAMETERS + 1]);

ObjectKey object_key(const Step *step, ObjectKind kind, uint64_t name);

/* A fact whose strings, lists and data are in `copies`. */
Fact fact_keep(const Fact *fact, Copies *copies);
void copies_free(Copies *copies);
