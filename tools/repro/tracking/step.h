/* A step: a call that may go into a reproducer or a trimmed trace, with its facts and the other steps that it
 * needs. A step owns its copies. */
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

/* Successive calls and facts, by their places in the trace. */
typedef struct Run {
    uint64_t first, count;
} Run;

/* A bit for each call and fact of a trace. Start from {0}, and free `words`. */
typedef struct EventSet {
    uint64_t *words;
    size_t capacity;
} EventSet;

void event_set_add(EventSet *set, Run run);
bool event_set_has(const EventSet *set, uint64_t event);
bool event_sets_equal(const EventSet *one, const EventSet *other);

struct Step {
    Call *call; /* null for a group, and for a write into a mapping, which is then the only fact */
    Run *runs;  /* all that it stands for, if the store has a selection */
    size_t run_count, run_capacity;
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

    bool is_drawn;  /* it leaves content that GL worked out, which may go back through any number of frames */
    bool is_pinned; /* it is asked for, whether or not anything needs it */
    size_t need_at; /* its place among the needs of the step that needed it last */

    int distance;      /* in hops, after a walk; negative when out of reach */
    bool wanted, kept; /* while the slice is shrunk */
    uint64_t excused;  /* the troubles that it had before that */
};

/* How much of a call's data is copied. A step that lacks its image or buffer is blank for good. */
typedef enum KeptData { DATA_NONE, DATA_SMALL, DATA_ALL } KeptData;

Step *step_create(const Call *call, KeptData kept);
void step_free(Step *step);

/* Each takes a null `needed`. */
void step_need(Step *step, Step *needed, bool firm);
void step_pair(Step *step, Step *needed);

static inline bool step_is_group(const Step *step)
{
    return !step->call && !step->fact_count;
}

/* For a step that has a call. */
static inline bool step_is_gl(const Step *step)
{
    return functions[step->call->function].api == API_GL;
}

void step_cover(Step *step, Run run);
void step_add_object(Step *step, ObjectKey key);
void step_add_fact(Step *step, const Fact *fact);
size_t step_size(const Step *step);

/* Whether it has the fact that follows a compile or a link. */
bool step_has_outcome(const Step *step);

/* Whether it holds more content than reads well. */
bool step_is_bulky(const Step *step);

/* The call as it is to be made, with `data` as its room. */
Call step_call(const Step *step, Data data[MAX_PARAMETERS + 1]);

ObjectKey object_key(const Step *step, ObjectKind kind, uint64_t name);

/* A fact whose strings, lists and data are in `copies`. */
Fact fact_keep(const Fact *fact, Copies *copies);
void copies_free(Copies *copies);
