#include "validators/buffer/indices.h"

#include <stdlib.h>
#include <string.h>

/* With the highest index of each block at hand, a draw that is right costs one comparison a block. */
enum { BLOCK_SIZE = 512, BUDGET = 12 << 20 };

typedef struct Block {
    uint32_t highest;
    bool known;
} Block;

struct IndexCache {
    size_t size;
    GLenum type; /* the type and the restart index for which the blocks hold */
    int64_t restart;
    char *bytes; /* zero where the program has written nothing, which can raise no alarm */
    Block blocks[];
};

static size_t bytes_in_use;

static size_t block_count(size_t size)
{
    return (size + BLOCK_SIZE - 1) / BLOCK_SIZE;
}

const void *buffer_content(const Buffer *buffer)
{
    return buffer->indices ? buffer->indices->bytes : NULL;
}

void indices_forget(Buffer *buffer)
{
    if (!buffer->indices)
        return;
    bytes_in_use -= buffer->indices->size;
    free(buffer->indices);
    buffer->indices = NULL;
}

void indices_start(Buffer *buffer, const Data *content)
{
    indices_forget(buffer);
    if (buffer->size <= 0 || buffer->size > (int64_t)(BUDGET - bytes_in_use))
        return;
    size_t size = (size_t)buffer->size;
    IndexCache *cache = calloc(1, sizeof *cache + block_count(size) * sizeof(Block) + size);
    if (!cache)
        return;
    cache->size = size;
    cache->bytes = (char *)(cache->blocks + block_count(size));
    bytes_in_use += size;
    buffer->indices = cache;
    if (content)
        indices_write(buffer, 0, content);
}

void indices_write(Buffer *buffer, int64_t offset, const Data *content)
{
    IndexCache *cache = buffer->indices;
    if (!cache)
        return;
    if (!content || offset < 0 || (uint64_t)offset > cache->size || content->size > cache->size - offset) {
        indices_forget(buffer);
        return;
    }
    memcpy(cache->bytes + offset, content->bytes, content->size);
    for (size_t i = offset / BLOCK_SIZE; i < block_count(offset + content->size); i++)
        cache->blocks[i].known = false;
}

static int64_t highest_between(const IndexCache *cache, size_t start, size_t end)
{
    size_t count = (end - start) / index_size(cache->type);
    IndexRange range = index_range(cache->bytes + start, cache->type, count, cache->restart);
    return range.lowest <= range.highest ? (int64_t)range.highest : -1;
}

int64_t indices_highest_from(Buffer *buffer, const Draw *draw, int64_t restart, int64_t limit)
{
    IndexCache *cache = buffer->indices;
    int size = index_size(draw->index_type);
    if (!cache || !size || draw->indices.address % size || draw->indices.address >= cache->size)
        return -1;
    if (cache->type != draw->index_type || cache->restart != restart) {
        memset(cache->blocks, 0, block_count(cache->size) * sizeof(Block));
        cache->type = draw->index_type;
        cache->restart = restart;
    }
    size_t start = (size_t)draw->indices.address;
    size_t end = start + least((size_t)draw->count, (cache->size - start) / size) * size;
    int64_t highest = -1;
    for (size_t i = start / BLOCK_SIZE; i < block_count(end); i++) {
        Block *block = &cache->blocks[i];
        size_t from = i * BLOCK_SIZE;
        if (!block->known) {
            int64_t whole = highest_between(cache, from, least(from + BLOCK_SIZE, cache->size));
            *block = (Block){whole < 0 ? 0 : (uint32_t)whole, true};
        }
        if (block->highest >= limit && block->highest > highest) {
            int64_t part = highest_between(cache, from > start ? from : start, least(from + BLOCK_SIZE, end));
            highest = part > highest ? part : highest;
        }
    }
    return highest >= limit ? highest : -1;
}
