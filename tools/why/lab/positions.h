/* Finds why a draw has no fragment even when every stage that can be is lifted. */
#pragma once

#include "tools/why/lab/trial.h"

/* Adds to the evidence its faults and geometry, or an obstacle. */
void examine_positions(Experiment *experiment);
