#include "trace/arena.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"

struct ArenaBlock {
    ArenaBlock *next;
    uint64_t words[];
};

static bool fits_near(const Arena *arena, size_t size)
{
    return size < sizeof arena->near - arena->used * sizeof(uint64_t);
}

static void *add_block(Arena *arena, ArenaBlock *block)
{
    block->next = arena->blocks;
    arena->blocks = block;
    return block->words;
}

void *arena_take(Arena *arena, size_t size)
{
    if (!fits_near(arena, size))
        return add_block(arena, allocate(1, sizeof(ArenaBlock) + size));
    void *start = arena->near + arena->used;
    arena->used += (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    return start;
}

void *arena_try_zeroed(Arena *arena, int64_t size)
{
    if (size < 0 || size > INT64_C(1) << 32 || (uint64_t)size > SIZE_MAX / 2)
        return NULL;
    size_t roomy = (size_t)size + sizeof(max_align_t);
    if (fits_near(arena, roomy))
        return memset(arena_take(arena, roomy), 0, roomy);
    ArenaBlock *block = calloc(1, sizeof(ArenaBlock) + roomy);
    return block ? add_block(arena, block) : NULL;
}

void arena_clear(Arena *arena)
{
    arena->used = 0;
    while (arena->blocks) {
        ArenaBlock *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}
