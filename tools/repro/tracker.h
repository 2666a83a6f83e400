/* Follows a trace up to one call, and keeps only the calls that still bear on GL's state. It owns all that it
 * gives out. */
#pragma once

#include "tools/repro/dependencies.h"
#include "validators/offline.h"

/* A finding of the chosen call. */
typedef struct Symptom {
    RuleId rule;
    Codes codes;
    char *message;
} Symptom;

enum { MAX_SYMPTOMS = 16 };

typedef struct Tracker {
    TargetList targets;
    uint64_t chosen_number;
    Step *chosen; /* null until it has come */
    Symptom symptoms[MAX_SYMPTOMS];
    size_t symptom_count;

    StepStore store;
    ContextFact *contexts;
    size_t context_count, context_capacity;
    SurfaceFact *surfaces; /* as they were last */
    size_t surface_count, surface_capacity;

    Offline *offline;
    Copies copies;
    Step *next;       /* holds the facts that come before a call */
    Step *last_build; /* to which the facts about a compile or a link belong */
} Tracker;

Tracker *tracker_create(const TargetList *targets, uint64_t chosen_number);
void tracker_destroy(Tracker *tracker);

/* The facts that follow the chosen call count too. The calls do not. */
void tracker_fact(Tracker *tracker, const Fact *fact);
void tracker_call(Tracker *tracker, const Call *call);

/* Null for an id that the trace has not described. */
const ContextFact *tracker_context(const Tracker *tracker, int64_t id);
const SurfaceFact *tracker_surface(const Tracker *tracker, int64_t id);

/* Whether rules account for all that happened at the chosen call, so that the validator can speak for the
 * driver. */
bool tracker_is_explained(const Tracker *tracker);
