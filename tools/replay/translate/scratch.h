/* Memory that lasts for one call: copies of its inputs, and room for its outputs. Start from {0}. */
#pragma once

#include <stdalign.h>
#include <stddef.h>
#include <stdint.h>

enum { SCRATCH_SMALL = 64 * 1024 };

typedef struct Scratch {
    alignas(max_align_t) char small[SCRATCH_SMALL];
    size_t used;
    struct ScratchBlock *blocks;
} Scratch;

/* Zeroed and aligned. Null when a trace asks for more than the limit, or than there is. */
void *scratch_take(Scratch *scratch, int64_t size);

/* Takes back all that it gave. */
void scratch_reset(Scratch *scratch);
