/* Names the calls that set the state behind a fault. */
#pragma once

#include "findings/origins.h"
#include "tools/why/clears.h"
#include "tools/why/lab/lab.h"

/* A draw that has just been made, and all that is known of it. All is borrowed. */
typedef struct Dossier {
    const Follower *follower;
    const Origins *origins;
    const Clears *clears;
    const Specimen *specimen;
    const Evidence *evidence;
    uint64_t earlier_draw; /* the last of earlier frames, or 0 */
    Explanation *said;
} Dossier;

/* Adds notes and calls, and for some faults a better fix than the usual one. */
void blame_fault(const Dossier *dossier, Fault fault);
