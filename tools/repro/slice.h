/* Chooses the steps of a reproducer. A slice borrows them from its tracker. */
#pragma once

#include "tools/repro/handles.h"

/* How well the validator's findings on the steps alone match those of the chosen call. */
typedef enum Likeness {
    LIKENESS_NONE,
    LIKENESS_RULES,
    LIKENESS_WORDS,
    LIKENESS_EXACT, /* and no rule is broken that the trace kept */
} Likeness;

typedef struct Slice {
    Tracker *tracker;
    Step **steps; /* in order, ending with the chosen call; only those that are `kept` count */
    size_t count;
    bool in_window;             /* the finding does not show on a pbuffer */
    const CallHandles *handles; /* or null; with these, no step but the chosen one counts */
    Likeness likeness;
    size_t failures; /* of late, in trying to do without steps */
} Slice;

/* The fewest steps that show the chosen call's findings. Failing that, and when no rule speaks for the call,
 * all that it depends on. Free `steps`. */
Slice slice_choose(Tracker *tracker);

/* What its steps take in memory, as a measure of the reproducer's size. */
size_t slice_size(const Slice *slice);

/* Whether the outcome of a call depends on the content of images or buffers. */
static inline bool function_uses_content(FunctionId function)
{
    return function_has(function, FLAG_RUNS_SHADERS | FLAG_READS_FRAMEBUFFER | FLAG_WRITES_FRAMEBUFFER |
                                      FLAG_READS_BACK);
}
