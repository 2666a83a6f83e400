#include "trace/arena.h"

#include <stdlib.h>

#include "api/memory.h"

struct ArenaBlock {
    ArenaBlock *next;
    uint64_t words[];
};

void *arena_take(Arena *arena, size_t size)
{
    if (size < sizeof arena->near - arena->used * sizeof(uint64_t)) {
        void *start = arena->near + arena->used;
        arena->used += (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
        return start;
    }
    ArenaBlock *block = allocate(1, sizeof(ArenaBlock) + size);
    block->next = arena->blocks;
    arena->blocks = block;
    return block->words;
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
