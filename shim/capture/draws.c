/* The indices and commands in buffers that tell which vertices a draw reads. */
#include <string.h>

#include "shim/capture/pages.h"
#include "shim/capture/stand_ins.h"
#include "shim/runtime/lock.h"

typedef struct Reader {
    Capture *capture;
    bool may_stall;
} Reader;

static bool read_back(const Capture *capture, GLenum target, int64_t offset, int64_t size, void *copy)
{
    DriverFunction get = context_function(capture, FN_glGetBufferSubData);
    if (get) {
        ((void (*)(GLenum, intptr_t, intptr_t, void *))get)(target, (intptr_t)offset, (intptr_t)size, copy);
        return true;
    }
    DriverFunction map = context_function(capture, FN_glMapBufferRange);
    DriverFunction unmap = context_function(capture, FN_glUnmapBuffer);
    if (!map || !unmap) {
        map = context_function(capture, FN_glMapBufferRangeEXT);
        unmap = context_function(capture, FN_glUnmapBufferOES);
    }
    const void *mapped = map && unmap ? ((void *(*)(GLenum, intptr_t, intptr_t, GLbitfield))map)(
                                            target, (intptr_t)offset, (intptr_t)size, GL_MAP_READ_BIT)
                                      : NULL;
    if (!mapped)
        return false;
    memcpy(copy, mapped, (size_t)size);
    ((GLboolean(*)(GLenum))unmap)(target);
    return true;
}

/* Part of the buffer that is bound to `target`, from wherever it can be had most cheaply; or null. */
static const void *buffer_bytes(void *user, GLenum target, uint64_t start, int64_t size)
{
    const Reader *reader = user;
    const Buffer *buffer = buffer_bound(reader->capture->thread->context, target);
    if (!buffer || buffer_is_locked(buffer) || size > buffer->size || start > (uint64_t)(buffer->size - size))
        return NULL;
    const BufferMemory memory = buffer_memory(buffer);
    const MappingCopy *kept = mapping_copy_find(memory.since);
    bool is_behind = kept && kept->behind.count;
    /* Too small a range would keep vertices from a stand-in's driver. */
    if (!reader->may_stall && (buffer->written_by_gl || is_behind || (kept && kept->gl_writes)))
        return NULL;
    int64_t offset = (int64_t)start;
    if (memory.since && !is_behind && offset >= memory.offset &&
        offset + size <= memory.offset + memory.length) {
        uintptr_t address = (uintptr_t)(memory.address + (uint64_t)(offset - memory.offset));
        return is_readable(address, (size_t)size) ? (const char *)address : NULL;
    }
    const char *content = buffer_content(buffer);
    /* Commands are still being read when the indices that they name are read back, outside the lock. */
    if (content && (target == GL_ELEMENT_ARRAY_BUFFER || !reader->may_stall))
        return content + offset;
    /* ES can read a buffer only by mapping it, which a second mapping or immutable storage may forbid. */
    bool is_es = reader->capture->thread->context->live.es;
    if (!content && (!reader->may_stall || (is_es && buffer->mapped_at)))
        return NULL;
    char *copy = scratch_take(reader->capture, (uint64_t)size);
    if (!copy || content)
        return copy ? memcpy(copy, content + offset, (size_t)size) : NULL;
    lock_step_out();
    bool is_read = read_back(reader->capture, target, offset, size, copy);
    done_with_driver(reader->capture);
    lock_step_in();
    return is_read ? copy : NULL;
}

VertexRange capture_vertex_range(Capture *capture, const Call *call, bool may_stall)
{
    const ArrayState *state = &capture->thread->context->arrays;
    Reader reader = {capture, may_stall};
    VertexRange reach = draw_vertex_range(
        call, &(VertexRangeSource){&reader, buffer_bytes, state->fixed_index_restart,
                                   state->primitive_restart ? (int64_t)state->restart_index : -1});
    /* A base vertex that leads to before an array's start is undefined. GL 4.6 core §10.4. */
    reach.lowest = reach.lowest < 0 ? 0 : reach.lowest;
    return reach;
}
