/* Puts what is known of an operation into words. */
#pragma once

#include "tools/why/blame.h"
#include "tools/why/flow.h"

/* Just after a draw: its cause, message and notes if it came to nothing, and else only notes. */
void word_evidence(const Dossier *dossier);

/* Quotes a finding that was made at the draw. */
void word_finding(Explanation *said, const Finding *finding);

/* At the end of the frame, for a draw that changed pixels. */
void word_fate(const Flow *flow, Operation *operation);
