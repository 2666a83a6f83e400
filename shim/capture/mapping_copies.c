#include "shim/capture/mapping_copies.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "shim/capture/pages.h"

enum {
    BLOCK = 4096, /* compared at once, and first recorded at once */
    LINE = 64,    /* the smallest change that is recorded */
    GAP = 256,    /* changes that lie closer than this make one record, which is smaller than two */
};

typedef struct MappingCopy {
    BufferMemory memory;
    int64_t share_group;
    GLuint buffer;
    bool gl_writes;
    char *copy; /* followed by a byte for each block, set once that has been recorded */
} MappingCopy;

static MappingCopy *copies;
static size_t copy_count, copy_capacity;

bool needs_copy(const Buffer *buffer)
{
    const GLbitfield needed = GL_MAP_PERSISTENT_BIT | GL_MAP_WRITE_BIT;
    if (buffer && buffer->pinned_address)
        return true;
    if (!buffer || !buffer->mapped_at || (buffer->map_access & needed) != needed)
        return false;
    return !(buffer->map_access & GL_MAP_FLUSH_EXPLICIT_BIT) || buffer->map_access & GL_MAP_COHERENT_BIT;
}

static void drop_copy(size_t index)
{
    free(copies[index].copy);
    copies[index] = copies[--copy_count];
}

void mapping_forget(const Buffer *buffer)
{
    for (size_t i = copy_count; i-- > 0;) {
        if (copies[i].memory.since == buffer_memory(buffer).since)
            drop_copy(i);
    }
}

/* Null when there is no memory for a copy. */
static MappingCopy *copy_of(const Capture *capture, const Buffer *buffer)
{
    const BufferMemory memory = buffer_memory(buffer);
    for (size_t i = 0; i < copy_count; i++) {
        if (copies[i].memory.since == memory.since)
            return &copies[i];
    }
    /* A mapping that ended with its context shows itself when its address is used again. */
    for (size_t i = copy_count; i-- > 0;) {
        if (copies[i].memory.address == memory.address)
            drop_copy(i);
    }
    int saved_errno = errno;
    char *copy = calloc((size_t)(memory.length + memory.length / BLOCK + 1), 1);
    errno = saved_errno;
    if (!copy)
        return NULL;
    copies = grow_array(copies, &copy_capacity, copy_count + 1, sizeof *copies);
    copies[copy_count] = (MappingCopy){.memory = memory,
                                       .share_group = capture->thread->context->shared->id,
                                       .buffer = buffer->object.name,
                                       .copy = copy};
    return &copies[copy_count++];
}

static void record_write(Capture *capture, const Buffer *buffer, int64_t offset, Data data)
{
    capture->record(&(Fact){.kind = FACT_BUFFER_WRITE, .buffer_write = {buffer->object.name, offset, data}});
}

static Data lose_mapping(Capture *capture, const Call *call)
{
    return lost_data(capture, call, "the content of a mapped buffer", "its memory cannot be read");
}

void record_mapped_range(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                         int64_t size)
{
    const BufferMemory memory = buffer_memory(buffer);
    uintptr_t address = (uintptr_t)(memory.address + (uint64_t)(offset - memory.offset));
    Data data = {.bytes = (const void *)address, .size = (size_t)size, .state = DATA_PRESENT};
    if (size > 0)
        record_write(capture, buffer, offset,
                     is_readable(address, data.size) ? data : lose_mapping(capture, call));
}

/* Changed bytes that are yet to be recorded, in offsets from the start of the mapping. */
typedef struct Run {
    Capture *capture;
    const Buffer *buffer;
    const MappingCopy *kept;
    int64_t start, end;
} Run;

/* It records from the copy, so that the two agree even if another thread is writing. */
static void end_run(Run *run)
{
    size_t size = (size_t)(run->end - run->start);
    char *copy = run->kept->copy + run->start;
    if (!size)
        return;
    memcpy(copy, (const char *)(uintptr_t)run->kept->memory.address + run->start, size);
    record_write(run->capture, run->buffer, run->kept->memory.offset + run->start,
                 (Data){.bytes = copy, .size = size, .state = DATA_PRESENT});
}

static void extend_run(Run *run, int64_t start, int64_t end)
{
    if (run->start == run->end || start > run->end + GAP) {
        end_run(run);
        run->start = start;
    }
    run->end = end;
}

static int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static void compare_part(Run *run, int64_t start, int64_t end)
{
    const char *mapped = (const char *)(uintptr_t)run->kept->memory.address;
    const char *copy = run->kept->copy;
    if (memcmp(mapped + start, copy + start, (size_t)(end - start)) == 0)
        return;
    for (int64_t line = start; line < end; line += LINE) {
        int64_t size = smaller(LINE, end - line);
        if (memcmp(mapped + line, copy + line, (size_t)size) != 0)
            extend_run(run, line, line + size);
    }
}

/* The driver takes a mapping away as a whole, but a program may free any part of what it has pinned. */
static bool blocks_are_readable(const Buffer *buffer, int64_t start, int64_t end)
{
    const BufferMemory memory = buffer_memory(buffer);
    int64_t first = start / BLOCK * BLOCK;
    int64_t size = smaller((end + BLOCK - 1) / BLOCK * BLOCK, memory.length) - first;
    return is_readable((uintptr_t)(memory.address + (uint64_t)first),
                       buffer->pinned_address ? (size_t)size : 1);
}

void mapping_record_changes(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                            int64_t size)
{
    if (!needs_copy(buffer) || buffer_is_locked(buffer) || offset < 0 || size <= 0)
        return;
    const BufferMemory memory = buffer_memory(buffer);
    int64_t start = offset > memory.offset ? offset - memory.offset : 0;
    int64_t end = smaller(saturating_add(offset, size) - memory.offset, memory.length);
    if (start >= end)
        return;
    MappingCopy *kept = copy_of(capture, buffer);
    if (!kept || !blocks_are_readable(buffer, start, end)) {
        record_mapped_range(capture, call, buffer, memory.offset + start, end - start);
        return;
    }
    Run run = {capture, buffer, kept};
    char *recorded = kept->copy + memory.length;
    for (int64_t block = start / BLOCK * BLOCK; block < end; block += BLOCK) {
        if (recorded[block / BLOCK])
            compare_part(&run, block > start ? block : start, smaller(block + BLOCK, end));
        else
            extend_run(&run, block, smaller(block + BLOCK, memory.length));
        recorded[block / BLOCK] = true;
    }
    end_run(&run);
}

void mapping_expect_gl_writes(const Capture *capture, const Buffer *buffer)
{
    MappingCopy *kept = needs_copy(buffer) ? copy_of(capture, buffer) : NULL;
    if (kept)
        kept->gl_writes = true;
}

void mappings_catch_up(Capture *capture, const Call *call)
{
    const Context *context = capture->thread->context;
    for (size_t i = 0; i < copy_count; i++) {
        if (!copies[i].gl_writes || copies[i].share_group != context->shared->id)
            continue;
        const Buffer *buffer = object_find(context, OBJECT_BUFFER, copies[i].buffer);
        if (buffer && buffer_memory(buffer).since == copies[i].memory.since)
            mapping_record_changes(capture, call, buffer, 0, INT64_MAX);
    }
}
