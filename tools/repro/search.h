/* Reads a trace as often as it takes to find the best slice for one call. */
#pragma once

#include "tools/repro/slice.h"

typedef struct Search {
    const char *name, *path; /* of the trace: as the user gave it, and from input_make_rereadable */
    uint64_t number;
    TargetList targets;
    RuleSet enabled; /* the rules of the trace's own findings are added */

    uint64_t frame, calls; /* that come before the call */
    CallHandles handles;   /* of that call */
    bool leaves_draws_out;
} Search;

/* Exits with one line when the trace has no such call, or there is nothing to reproduce. Free the slice's
 * `steps`, and destroy its tracker.
 */
Slice search_slice(Search *search);
