/* Finds the pixels that a draw reaches, by making it on the bench over a plain backdrop, and again over what
 * the canvas holds. Where the two results agree, it has replaced what was there. */
#pragma once

#include "tools/why/lab/trial.h"

/* Whether any fragment gets past the tests that are not lifted. */
bool has_fragments(Experiment *experiment, const Batch *batch, Faults lifted);

/* Makes the draw over the backdrop, and returns the bounds of what that changes. */
Rect survey_bounds(Experiment *experiment, Faults lifted);

/* After that: how many pixels those are. */
uint64_t survey_count(const Experiment *experiment, Rect bounds);

/* After that too: fills in the evidence's imprints, pixels and colour from what it does within `rect`. */
void survey_imprints(Experiment *experiment, Faults lifted, Rect rect, Evidence *evidence);

/* After that: of the pixels that it changed, how many have its culled faces in front. */
uint64_t survey_inside(Experiment *experiment);
