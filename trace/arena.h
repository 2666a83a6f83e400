/* Memory for the parts of one call or fact, released all at once. Start from {0}, and end with arena_clear.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct Arena {
    size_t used; /* words of `near` */
    ArenaBlock *blocks;
    uint64_t near[1024]; /* enough for nearly every record, which then needs no allocation */
} Arena;

/* Aligned and not zeroed. Never null. */
__attribute__((returns_nonnull)) void *arena_take(Arena *arena, size_t size);

/* For a size that a trace dictates. Zeroed, with some bytes to spare. Null above a limit, or when memory is
 * short. */
void *arena_try_zeroed(Arena *arena, int64_t size);

void arena_clear(Arena *arena);
