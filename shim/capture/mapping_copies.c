#include "shim/capture/mapping_copies.h"

#include <stdlib.h>
#include <string.h>

#include "shim/capture/pages.h"
#include "shim/capture/stand_ins.h"

enum {
    BLOCK = 4096, /* compared at once, and first recorded at once */
    LINE = 64,    /* the smallest change that is recorded */
    GAP = 256,    /* changes that lie closer than this make one record, which is smaller than two */
};

MappingCopy *mapping_copies;

MappingCopy *mapping_copy_find(uint64_t since)
{
    MappingCopy *kept = NULL;
    HASH_FIND(hh, mapping_copies, &since, sizeof since, kept);
    return kept;
}

MappingCopy *mapping_copy_add(const Capture *capture, GLuint buffer, BufferMemory memory)
{
    uint64_t size = sizeof(MappingCopy) + (uint64_t)memory.length + (uint64_t)memory.length / BLOCK + 1;
    MappingCopy *kept = size <= SIZE_MAX ? calloc((size_t)size, 1) : NULL;
    if (!kept)
        return NULL;
    kept->memory = memory;
    kept->share_group = capture->thread->context->shared->id;
    kept->buffer = buffer;
    HASH_ADD(hh, mapping_copies, memory.since, sizeof memory.since, kept);
    return kept;
}

bool needs_copy(const Buffer *buffer)
{
    const GLbitfield needed = GL_MAP_PERSISTENT_BIT | GL_MAP_WRITE_BIT;
    if (buffer && buffer->pinned_address)
        return true;
    if (!buffer || !buffer->mapped_at || (buffer->map_access & needed) != needed)
        return false;
    return !(buffer->map_access & GL_MAP_FLUSH_EXPLICIT_BIT) || buffer->map_access & GL_MAP_COHERENT_BIT ||
           mapping_copy_find(buffer->mapped_at);
}

static uintptr_t address_at(const MappingCopy *kept, int64_t position)
{
    return (uintptr_t)(kept->memory.address + (uint64_t)position);
}

/* Null when there is no memory for a copy. */
static MappingCopy *copy_of(const Capture *capture, const Buffer *buffer)
{
    MappingCopy *kept = mapping_copy_find(buffer_memory(buffer).since);
    if (kept || !(kept = mapping_copy_add(capture, buffer->object.name, buffer_memory(buffer))))
        return kept;
    /* The program may want to watch its own memory. */
    kept->is_watched = !buffer->pinned_address &&
                       written_pages_watch(address_at(kept, 0), address_at(kept, kept->memory.length));
    return kept;
}

static void forget(MappingCopy *kept)
{
    HASH_DEL(mapping_copies, kept);
    if (mapping_copies == kept) /* for the analyzer, which cannot tell that the head has no predecessor */
        __builtin_unreachable();
    if (kept->driver_memory)
        stand_in_retire(kept);
    free(kept);
}

static void record_write(Capture *capture, GLuint buffer, int64_t offset, Data data)
{
    capture->record(&(Fact){.kind = FACT_BUFFER_WRITE, .buffer_write = {buffer, offset, data}});
}

void record_mapped_range(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                         int64_t size)
{
    const BufferMemory memory = buffer_memory(buffer);
    uintptr_t address = (uintptr_t)(memory.address + (uint64_t)(offset - memory.offset));
    Data data = {.bytes = (const void *)address, .size = (size_t)size, .state = DATA_PRESENT};
    if (size <= 0)
        return;
    if (!is_readable(address, data.size))
        data = lost_data(capture, call, "the content of a mapped buffer", "its memory cannot be read");
    record_write(capture, buffer->object.name, offset, data);
}

/* Changed bytes that are yet to be recorded, in positions from the start of the mapping. */
typedef struct Run {
    Capture *capture;
    MappingCopy *kept;
    int64_t start, end;
} Run;

/* It records from the copy, so that the two agree even if another thread is writing. */
static void end_run(Run *run)
{
    MappingCopy *kept = run->kept;
    size_t size = (size_t)(run->end - run->start);
    if (!size)
        return;
    kept->changes++;
    if (kept->driver_memory)
        stand_in_pass_on(kept, (size_t)run->start, size);
    else
        memcpy(kept->copy + run->start, (const char *)address_at(kept, run->start), size);
    if (run->capture)
        record_write(run->capture, kept->buffer, kept->memory.offset + run->start,
                     (Data){.bytes = kept->copy + run->start, .size = size, .state = DATA_PRESENT});
}

/* There the copy may be older than the buffer, so a record must hold no byte but those that have changed. */
static bool is_behind(const MappingCopy *kept, int64_t start, int64_t end)
{
    for (size_t i = 0; i < kept->behind.count; i++)
        if (spans_overlap(kept->behind.items[i], (Span){start, end - start}))
            return true;
    return false;
}

static void extend_run(Run *run, int64_t start, int64_t end)
{
    if (run->start == run->end || start > run->end + (is_behind(run->kept, run->end, start) ? 0 : GAP)) {
        end_run(run);
        run->start = start;
    }
    if (end > run->end)
        run->end = end;
}

static int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static void compare_lines(Run *run, int64_t start, int64_t end)
{
    const char *mapped = (const char *)address_at(run->kept, 0);
    const char *copy = run->kept->copy;
    if (memcmp(mapped + start, copy + start, (size_t)(end - start)) == 0)
        return;
    int64_t step = is_behind(run->kept, start, end) ? 1 : LINE;
    for (int64_t line = start; line < end; line += step) {
        int64_t size = smaller(step, end - line);
        if (memcmp(mapped + line, copy + line, (size_t)size) != 0)
            extend_run(run, line, line + size);
    }
}

static void compare_blocks(void *user, uintptr_t from, uintptr_t to)
{
    Run *run = user;
    int64_t length = run->kept->memory.length;
    int64_t start = (int64_t)(from - address_at(run->kept, 0));
    int64_t end = start + (int64_t)(to - from);
    char *recorded = run->kept->copy + length;
    for (int64_t block = start / BLOCK * BLOCK; start < end; start = block += BLOCK) {
        if (recorded[block / BLOCK] || is_behind(run->kept, block, block + BLOCK)) {
            compare_lines(run, start, smaller(block + BLOCK, end));
        } else {
            extend_run(run, block, smaller(block + BLOCK, length));
            recorded[block / BLOCK] = true;
        }
    }
}

static void record_changes(Capture *capture, MappingCopy *kept, Span part, bool asks_kernel)
{
    Run run = {capture, kept};
    uintptr_t start = address_at(kept, part.offset);
    uintptr_t end = address_at(kept, span_end(part));
    if (asks_kernel && kept->is_watched)
        written_pages_visit(&kept->last_visit, start, end, compare_blocks, &run);
    else
        compare_blocks(&run, start, end);
    end_run(&run);
}

void mapping_pass_on(Capture *capture, MappingCopy *kept)
{
    record_changes(capture, kept, (Span){0, kept->memory.length}, true);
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

/* The mapped bytes among a part of a buffer, counted from the start of the mapping. */
static Span mapped_part(const Buffer *buffer, Span part)
{
    if (!needs_copy(buffer) || buffer_is_locked(buffer))
        return (Span){0};
    const BufferMemory memory = buffer_memory(buffer);
    Span common = span_common(part, (Span){memory.offset, memory.length});
    return (Span){common.offset - memory.offset, common.size};
}

static void look_at(Capture *capture, const Call *call, const Buffer *buffer, Span part, bool asks_kernel)
{
    part = mapped_part(buffer, part);
    if (!part.size)
        return;
    MappingCopy *kept = copy_of(capture, buffer);
    if (kept && (kept->driver_memory || blocks_are_readable(buffer, part.offset, span_end(part))))
        record_changes(capture, kept, part, asks_kernel);
    else
        record_mapped_range(capture, call, buffer, buffer_memory(buffer).offset + part.offset, part.size);
}

void mapping_record_changes(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                            int64_t size)
{
    look_at(capture, call, buffer, (Span){offset, size}, true);
}

void mapping_expect_gl_writes(Capture *capture, const Buffer *buffer, Span part)
{
    part = mapped_part(buffer, part);
    MappingCopy *kept = part.size ? copy_of(capture, buffer) : NULL;
    if (kept && kept->driver_memory)
        stand_in_falls_behind(capture, kept, part);
    else if (kept)
        kept->gl_writes = true;
}

/* The kernel does not see what a device writes, so all is compared. */
void mappings_catch_up(Capture *capture, const Call *call)
{
    const Context *context = capture->thread->context;
    for (MappingCopy *kept = mapping_copies; kept; kept = kept->hh.next) {
        if (!kept->gl_writes || kept->is_ending || kept->share_group != context->shared->id)
            continue;
        const Buffer *buffer = object_find(context, OBJECT_BUFFER, kept->buffer);
        if (buffer && buffer_memory(buffer).since == kept->memory.since)
            look_at(capture, call, buffer, WHOLE_SPAN, false);
    }
}

void mapping_expect_end(Capture *capture, const Buffer *buffer)
{
    MappingCopy *kept = buffer ? mapping_copy_find(buffer_memory(buffer).since) : NULL;
    if (!kept || kept->is_ending)
        return;
    if (kept->is_watched && !kept->driver_memory) {
        written_pages_unwatch(address_at(kept, 0), address_at(kept, kept->memory.length));
        kept->is_watched = false;
    }
    kept->is_ending = true;
    kept->next_ending = capture->ending;
    capture->ending = kept;
}

void mappings_end(Capture *capture, bool has_failed)
{
    while (capture->ending) {
        MappingCopy *kept = capture->ending;
        capture->ending = kept->next_ending;
        kept->is_ending = false;
        if (!has_failed)
            forget(kept);
    }
}

void mappings_forget_orphans(const Capture *capture)
{
    for (MappingCopy *kept = mapping_copies, *next = NULL; kept; kept = next) {
        next = kept->hh.next;
        const Context *context = validator_contexts(capture->thread->validator);
        while (context && context->shared->id != kept->share_group)
            context = context->hh.next;
        if (!context && !kept->is_ending)
            forget(kept);
    }
}
