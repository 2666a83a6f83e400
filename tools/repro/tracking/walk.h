/* Follows needs from step to step: to free what is out of reach, and to choose what is kept. */
#pragma once

#include "tools/repro/tracking/store.h"

/* Frees what neither the state nor a pinned step leads to, if enough has gathered. */
void step_store_collect(StepStore *store);

/* Sets the `distance` of each step from the pinned ones. */
void step_store_measure(StepStore *store);

/* For a store with a selection: adds the pinned steps to it, and all that they need. */
void step_store_settle(StepStore *store);
