#include "shim/capture/stand_ins.h"

#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>

#include "shim/capture/pages.h"
#include "shim/runtime/lock.h"
#include "validators/subject.h"

enum { STRETCH = 256, FETCHED_AT_ONCE = 1 << 20, KEPT_AFTER_THEIR_END = 8 };

typedef struct Pages {
    char *start;
    size_t size;
} Pages;

static char *memory_of(const MappingCopy *kept)
{
    return (char *)(uintptr_t)kept->memory.address;
}

static size_t offset_in_page(const void *address)
{
    return (uintptr_t)address % page_size();
}

/* A byte that the program has not changed is not written, since GL may have changed it. */
static void write_changed(char *to, const char *before, const char *after, size_t size)
{
    for (size_t at = 0; at < size; at++)
        if (after[at] != before[at])
            to[at] = after[at];
}

/* Each byte of the stand-in is read once, since another thread may be writing. */
void stand_in_pass_on(MappingCopy *kept, size_t position, size_t size)
{
    char bytes[STRETCH];
    for (size_t end = position + size; position < end; position += size) {
        size = end - position < STRETCH ? end - position : STRETCH;
        memcpy(bytes, memory_of(kept) + position, size);
        write_changed(kept->driver_memory + position, kept->copy + position, bytes, size);
        memcpy(kept->copy + position, bytes, size);
    }
}

void stand_ins_pass_on(Capture *capture)
{
    for (MappingCopy *kept = mapping_copies; kept; kept = kept->hh.next)
        if (kept->driver_memory && !kept->is_ending &&
            (!capture || kept->share_group == capture->thread->context->shared->id))
            mapping_pass_on(capture, kept);
}

void stand_ins_keep_up(void)
{
    static atomic_flag is_busy = ATOMIC_FLAG_INIT;
    static _Thread_local bool is_inside; /* as a signal handler may find it */
    if (!mapping_copies || is_inside || !uninherited.watches_pages)
        return;
    int saved_errno = errno;
    is_inside = true;
    while (atomic_flag_test_and_set(&is_busy))
        sched_yield();
    stand_ins_pass_on(NULL);
    atomic_flag_clear(&is_busy);
    is_inside = false;
    errno = saved_errno;
}

/* A byte that the program has changed meanwhile is left for stand_in_pass_on. */
static void take_in(MappingCopy *kept, size_t position, const char *bytes, size_t size)
{
    char *memory = memory_of(kept) + position;
    char *copy = kept->copy + position;
    for (size_t start = 0, end = 0; start < size; start = end) {
        end = size - start < STRETCH ? size : start + STRETCH;
        if (memcmp(bytes + start, copy + start, end - start) == 0)
            continue;
        for (size_t at = start; at < end; at++) {
            if (bytes[at] != copy[at] && memory[at] == copy[at])
                memory[at] = bytes[at];
            copy[at] = bytes[at];
        }
    }
}

static void finish(const Capture *capture)
{
    lock_step_out();
    DriverFunction function = context_function(capture, FN_glFinish);
    if (function)
        function();
    done_with_driver(capture);
    lock_step_in();
}

/* False on a context that cannot read a buffer by its name, as in ES. */
static bool read_buffer(const Capture *capture, GLuint buffer, Span part, void *bytes)
{
    lock_step_out();
    void (*get)(GLuint, intptr_t, intptr_t, void *) =
        (void *)context_function(capture, FN_glGetNamedBufferSubData);
    if (get)
        get(buffer, (intptr_t)part.offset, (intptr_t)part.size, bytes);
    done_with_driver(capture);
    lock_step_in();
    return get;
}

/* While GL is asked, another thread may end the mapping, or pass on bytes that the answer lacks. The mapping
 * itself is then the only source. */
static void fetch(Capture *capture, uint64_t since, Span part, char *room)
{
    MappingCopy *kept = mapping_copy_find(since);
    for (int64_t at = part.offset; kept && !kept->is_ending && at < span_end(part); at += FETCHED_AT_ONCE) {
        int64_t size = span_end(part) - at < FETCHED_AT_ONCE ? span_end(part) - at : FETCHED_AT_ONCE;
        uint64_t changes = kept->changes;
        bool is_read =
            room && read_buffer(capture, kept->buffer, (Span){kept->memory.offset + at, size}, room);
        kept = mapping_copy_find(since);
        if (kept && !kept->is_ending)
            take_in(kept, (size_t)at, is_read && kept->changes == changes ? room : kept->driver_memory + at,
                    (size_t)size);
    }
}

void stand_in_falls_behind(Capture *capture, MappingCopy *kept, Span part)
{
    spans_add(&kept->behind, part);
    for (size_t i = 0; i < capture->written_count; i++)
        if (capture->written[i] == kept->memory.since)
            return;
    capture->written = grow_array(capture->written, &capture->written_capacity, capture->written_count + 1,
                                  sizeof(uint64_t));
    capture->written[capture->written_count++] = kept->memory.since;
    kept->writers++;
}

void stand_ins_fetch(Capture *capture)
{
    if (!capture->written_count || capture->thread->inside_begin_end)
        return;
    char *room = scratch_take(capture, FETCHED_AT_ONCE);
    finish(capture);
    while (capture->written_count) {
        uint64_t since = capture->written[--capture->written_count];
        MappingCopy *kept = mapping_copy_find(since);
        const Spans behind = kept ? kept->behind : (Spans){0};
        for (size_t i = 0; i < behind.count; i++)
            fetch(capture, since, behind.items[i], room);
        kept = mapping_copy_find(since);
        if (kept && !--kept->writers)
            kept->behind.count = 0;
    }
}

/* A call to a function that the registry lacks passes unseen, and may read a buffer. */
static bool sees_every_call(const Context *context)
{
    return !context->core.leeway.unknown_extension || !routes_have_unknown_function();
}

void stand_in_offer(Capture *capture, Call *call)
{
    const Context *context = capture->thread->context;
    const Buffer *buffer = call_subject(context, call);
    char *mapped = (char *)(uintptr_t)call->result.u;
    BufferMemory memory = {call->n, 0, call_argument(call, ARG_offset, 0),
                           call_argument(call, ARG_length, 0)};
    if (call_argument(call, ARG_access, 0) & GL_MAP_READ_BIT || !buffer || buffer->pinned_address ||
        !sees_every_call(context))
        return;
    /* It is aligned like the driver's. */
    size_t size = offset_in_page(mapped) + (size_t)memory.length;
    char *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        return;
    memory.address = (uintptr_t)pages + offset_in_page(mapped);
    MappingCopy *kept = mapping_copy_add(capture, buffer->object.name, memory);
    if (!kept) {
        munmap(pages, size);
        return;
    }
    kept->driver_memory = mapped;
    kept->is_watched = written_pages_watch((uintptr_t)memory.address, (uintptr_t)pages + size);
    call->result.u = memory.address;
    bool is_watched = kept->is_watched;
    fetch(capture, memory.since, (Span){0, memory.length}, scratch_take(capture, FETCHED_AT_ONCE));
    if (is_watched)
        written_pages_forget((uintptr_t)memory.address, (uintptr_t)pages + size);
}

void stand_in_correct_pointer(const Call *call)
{
    char **answer = (char **)(uintptr_t)call_argument(call, ARG_params, 0);
    for (const MappingCopy *kept = mapping_copies; answer && kept; kept = kept->hh.next)
        if (kept->driver_memory && *answer == kept->driver_memory)
            *answer = memory_of(kept);
}

/* Drivers forgive a write that comes a little late, so the addresses stay valid for a while. */
void stand_in_retire(const MappingCopy *kept)
{
    static Pages retired[KEPT_AFTER_THEIR_END];
    static size_t count;
    Pages *oldest = &retired[count++ % COUNT_OF(retired)];
    if (oldest->start)
        munmap(oldest->start, oldest->size);
    size_t offset = offset_in_page(memory_of(kept));
    *oldest = (Pages){memory_of(kept) - offset, offset + (size_t)kept->memory.length};
    madvise(oldest->start, oldest->size, MADV_DONTNEED);
}
