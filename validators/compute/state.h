/* What a dispatch depends on, beside the programs. */
#pragma once

#include "api/types.h"

typedef struct ComputeState {
    bool uses_assembly; /* NV_compute_program5 has been enabled, whose programs are not followed */
} ComputeState;
