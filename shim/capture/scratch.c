/* The copies that a call's data points to. One block is kept from call to call. */
#include <errno.h>
#include <stdalign.h>
#include <stdlib.h>

#include "shim/capture/common.h"

enum { KEPT_SIZE = 256 << 10, LARGEST_COPY = 1 << 30 };

struct ScratchBlock {
    ScratchBlock *next;
    size_t size, used;
    alignas(8) char bytes[];
};

void *scratch_take(Capture *capture, uint64_t size)
{
    if (size > LARGEST_COPY)
        return NULL;
    size_t aligned = ((size_t)size + 7) & ~(size_t)7;
    ScratchBlock *block = capture->scratch;
    if (!block || aligned > block->size - block->used) {
        size_t room = aligned > KEPT_SIZE ? aligned : KEPT_SIZE;
        int saved_errno = errno;
        block = malloc(sizeof *block + room);
        errno = saved_errno;
        if (!block)
            return NULL;
        *block = (ScratchBlock){.next = capture->scratch, .size = room};
        capture->scratch = block;
    }
    block->used += aligned;
    return block->bytes + block->used - aligned;
}

static void drop_block(Capture *capture)
{
    ScratchBlock *block = capture->scratch;
    capture->scratch = block->next;
    free(block);
}

void scratch_reset(Capture *capture)
{
    while (capture->scratch && (capture->scratch->next || capture->scratch->size > KEPT_SIZE))
        drop_block(capture);
    if (capture->scratch)
        capture->scratch->used = 0;
}

void capture_release(Capture *capture)
{
    while (capture->scratch)
        drop_block(capture);
    free(capture->written);
    capture->written = NULL;
    capture->written_count = capture->written_capacity = 0;
}
