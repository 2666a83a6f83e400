/* Follows a trace, and keeps only the calls that still bear on GL's state. It owns all that it gives out. */
#pragma once

#include "tools/repro/tracking/dependencies.h"
#include "validators/offline.h"

/* A finding of the chosen call. */
typedef struct Symptom {
    RuleId rule;
    Codes codes;
    char *message;
} Symptom;

enum { MAX_SYMPTOMS = 16 };

typedef struct Tracking {
    TargetList targets;
    uint64_t chosen_number; /* the call at which it ends, or 0 */
    RuleSet enabled;        /* of the rules that are off by default */
    History history;
    EventSet *selection; /* see StepStore */
} Tracking;

typedef struct Tracker {
    TargetList targets;
    uint64_t chosen_number;
    Step *chosen; /* null until it has come */
    Symptom symptoms[MAX_SYMPTOMS];
    size_t symptom_count;
    bool is_broken[RULE_COUNT]; /* by any call so far */
    bool pins;                  /* the caller sets it: each call from now on is a pinned step */

    StepStore store;
    ContextFact *contexts;
    size_t context_count, context_capacity;
    SurfaceFact *surfaces; /* as they were last */
    size_t surface_count, surface_capacity;

    Offline *offline;
    Copies copies;
    uint64_t events; /* before the present one */
    Step *next;      /* holds the facts that come before a call */
    Link run;        /* of the glCallList that the validator is going through; else its `step` is null */
} Tracker;

Tracker *tracker_create(const Tracking *tracking);
void tracker_destroy(Tracker *tracker);

/* Give it every call and fact, in order. The facts that follow the chosen call count too. */
void tracker_fact(Tracker *tracker, const Fact *fact);
void tracker_call(Tracker *tracker, const Call *call);

/* Null for an id that the trace has not described. */
const ContextFact *tracker_context(const Tracker *tracker, int64_t id);
const SurfaceFact *tracker_surface(const Tracker *tracker, int64_t id);

bool tracker_has_symptom(const Tracker *tracker, RuleId rule);

/* Whether rules account for all that happened at the chosen call, so that the validator can speak for the
 * driver. */
bool tracker_is_explained(const Tracker *tracker);

/* As the calls of EGL's sync objects do. A reproducer can make such a call as it was made. */
bool takes_only_display(FunctionId function);

/* The rest is shared by tracker.c, tracked_facts.c and tracked_calls.c. */

enum { BUFFER_BUDGET = 192 << 20 }; /* past this, content is remembered by its size alone */

/* A step for the present event, with the facts that came before it if it is a call. */
Step *tracker_add_step(Tracker *tracker, const Call *call);

/* Makes a step stand for the present event too, if it is a trace that is being selected. */
void tracker_cover(Tracker *tracker, Step *step, bool with_facts);
ObjectKey tracker_key(const Tracker *tracker, ObjectKind kind, uint64_t name);
Link tracker_link(Tracker *tracker, Step *step, const Call *call);
void tracker_listed_call(void *user, const Call *call, const Call *caller);
