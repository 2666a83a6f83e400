/* The order of the trials that find a draw's faults. */
#pragma once

#include "tools/why/lab/trial.h"

/* Fills in the evidence. The bench must fit, and the isolation have begun. */
void experiment_run(Experiment *experiment);
