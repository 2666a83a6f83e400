#include "tools/replay/translate/scratch.h"

#include <stdlib.h>
#include <string.h>

static const int64_t largest_block = INT64_C(1) << 32;

typedef struct ScratchBlock {
    struct ScratchBlock *next;
    max_align_t bytes[];
} ScratchBlock;

void *scratch_take(Scratch *scratch, int64_t size)
{
    if (size < 0 || size > largest_block)
        return NULL;
    size_t rounded = ((size_t)size / sizeof(max_align_t) + 1) * sizeof(max_align_t);
    if (rounded <= SCRATCH_SMALL - scratch->used) {
        void *bytes = memset(scratch->small + scratch->used, 0, rounded);
        scratch->used += rounded;
        return bytes;
    }
    ScratchBlock *block = calloc(1, sizeof *block + rounded);
    if (!block)
        return NULL;
    block->next = scratch->blocks;
    scratch->blocks = block;
    return block->bytes;
}

void scratch_reset(Scratch *scratch)
{
    scratch->used = 0;
    while (scratch->blocks) {
        ScratchBlock *block = scratch->blocks;
        scratch->blocks = block->next;
        free(block);
    }
}
