/* Writes that no call shows. */
#pragma once

#include "validators/check.h"

/* Whether the process has CUDA, OpenCL or the like, which write into buffers and images. It may `ask`, so
 * call it only for contents that look undefined, and whatever the target. */
bool may_be_written_elsewhere(Check *check);
