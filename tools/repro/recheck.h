/* Runs the validator over the kept steps of a slice, as it would run over the reproducer. */
#pragma once

#include "api/payload.h"
#include "tools/repro/slice.h"

/* Sees each step before the validator does. `call` is null for a write into a mapping. */
typedef void (*StepVisitor)(void *user, const Step *step, const Call *call, const ValidatorThread *thread);

typedef struct RecheckOptions {
    bool excuse;      /* let each step keep the troubles that it has now */
    bool parts_sites; /* each call comes from a line of its own */
    bool flushes;     /* at each change of context, as one thread does */
    StepVisitor visit;
    void *user;
} RecheckOptions;

typedef struct RecheckResult {
    bool same_rules, same_words; /* as the chosen call had */
    bool new_trouble;            /* some step has a finding, or uses memory in a way, that is not excused */
    bool has_stray;              /* some step breaks a rule that no call of the trace did */
    bool ends_inside_begin;
} RecheckResult;

RecheckResult recheck_run(const Slice *slice, RecheckOptions options);

/* The surface as the reproducer makes it. */
SurfaceFact recheck_surface(const Slice *slice, const SurfaceFact *recorded);

/* What a pointer is in the validator's state. */
Payload recheck_payload(const ValidatorThread *thread, const Call *call, int index);

/* The fact that holds what a draw read of the array in an ArraySlot, or null. */
const ClientArrayFact *step_client_array(const Step *step, ArraySlot slot);

/* Whether a draw has the fact that this array or its indices cannot be read. */
bool step_cannot_read(const Step *step, GLenum array, int64_t index);
