/* Which vertices and instances a draw reads. */
#include <string.h>

#include "shim/capture/internal.h"
#include "shim/capture/pages.h"

typedef struct Reader {
    Capture *capture;
    bool may_stall;
    DrawExtent extent;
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
static const char *buffer_bytes(Reader *reader, GLenum target, uint64_t start, int64_t size)
{
    const Buffer *buffer = buffer_bound(reader->capture->thread->context, target);
    if (!buffer || buffer_is_locked(buffer) || size > buffer->size || start > (uint64_t)(buffer->size - size))
        return NULL;
    int64_t offset = (int64_t)start;
    if (buffer->mapped_at && offset >= buffer->map_offset &&
        offset + size <= buffer->map_offset + buffer->map_length) {
        uintptr_t address = (uintptr_t)(buffer->map_address + (uint64_t)(offset - buffer->map_offset));
        return is_readable(address, (size_t)size) ? (const char *)address : NULL;
    }
    /* ES can read a buffer only by mapping it, which a second mapping or immutable storage may forbid. */
    bool is_es = reader->capture->thread->context->live.es;
    if (!reader->may_stall || (is_es && buffer->mapped_at))
        return NULL;
    char *copy = scratch_take(reader->capture, (uint64_t)size);
    return copy && read_back(reader->capture, target, offset, size, copy) ? copy : NULL;
}

/* GL 4.6 §10.3.6. */
static int64_t restart_index(const BufferState *state, GLenum type)
{
    if (state->fixed_index_restart)
        return (INT64_C(1) << 8 * index_size(type)) - 1;
    return state->primitive_restart ? (int64_t)state->restart_index : -1;
}

static void include(int64_t *lowest, int64_t *highest, int64_t low, int64_t high)
{
    *lowest = low < *lowest ? low : *lowest;
    *highest = high > *highest ? high : *highest;
}

static void add_draw(Reader *reader, const Draw *draw)
{
    const Context *context = reader->capture->thread->context;
    DrawExtent *extent = &reader->extent;
    int64_t low = draw->first;
    int64_t high = draw->first + draw->count - 1;
    if (draw->count <= 0 || draw->instances <= 0 || draw->first < 0)
        return;
    if (draw->index_type) {
        int64_t size = draw->count * index_size(draw->index_type);
        if (!size)
            return;
        const void *indices = draw->indices.state == DATA_PRESENT
                                  ? draw->indices.bytes
                                  : buffer_bytes(reader, GL_ELEMENT_ARRAY_BUFFER, draw->indices.address, size);
        if (!indices) {
            extent->known = false;
            return;
        }
        IndexRange range = index_range(indices, draw->index_type, (size_t)draw->count,
                                       restart_index(&context->buffer, draw->index_type));
        if (range.lowest > range.highest)
            return;
        low = range.lowest + draw->base_vertex;
        high = range.highest + draw->base_vertex;
    }
    include(&extent->lowest, &extent->highest, low < 0 ? 0 : low, high);
    include(&extent->lowest_instance, &extent->highest_instance, draw->base_instance, draw->base_instance);
    extent->most_instances = draw->instances > extent->most_instances ? draw->instances : extent->most_instances;
}

/* GL 4.6 §10.4. */
static Draw read_command(const char *bytes, GLenum index_type)
{
    uint32_t words[5] = {0};
    memcpy(words, bytes, index_type ? 20 : 16);
    Draw draw = {.count = words[0], .instances = words[1], .index_type = index_type};
    if (index_type) {
        draw.indices.address = (uint64_t)words[2] * (uint64_t)index_size(index_type);
        draw.base_vertex = (int32_t)words[3];
        draw.base_instance = words[4];
    } else {
        draw.first = words[2];
        draw.base_instance = words[3];
    }
    return draw;
}

static void add_indirect_draws(Reader *reader, const Call *call, const DrawSignature *signature)
{
    GLenum index_type = signature->type >= 0 ? (GLenum)call->args[signature->type].u : 0;
    int64_t command_size = index_type ? 20 : 16;
    int64_t count = signature->draw_count >= 0 ? call->args[signature->draw_count].i : 1;
    int64_t stride = signature->stride >= 0 ? call->args[signature->stride].i : 0;
    stride = stride ? stride : command_size;
    /* Where a buffer holds the number of draws, `draw_count` is an offset into it. */
    bool counted_in_buffer =
        signature->draw_count >= 0 &&
        functions[call->function].parameters[signature->draw_count].type == TYPE_INTPTR;
    if (count <= 0 && !counted_in_buffer)
        return;
    const Data *held = call_data(call, signature->indirect);
    const char *commands = NULL;
    if (stride > 0 && !counted_in_buffer)
        commands = held ? held->bytes
                        : buffer_bytes(reader, GL_DRAW_INDIRECT_BUFFER, call->args[signature->indirect].u,
                                       (count - 1) * stride + command_size);
    reader->extent.known = commands != NULL;
    for (int64_t i = 0; i < count && reader->extent.known; i++) {
        Draw draw = read_command(commands + i * stride, index_type);
        add_draw(reader, &draw);
    }
}

DrawExtent draw_extent(Capture *capture, const Call *call, bool may_stall)
{
    const DrawSignature *signature = draw_signature(call->function);
    Reader reader = {capture, may_stall, {.known = true, .lowest = INT64_MAX, .highest = -1}};
    reader.extent.lowest_instance = INT64_MAX;
    if (signature->indirect >= 0)
        add_indirect_draws(&reader, call, signature);
    else if (signature->count < 0 && signature->first < 0)
        reader.extent.known = false; /* transform feedback counted the vertices */
    for (size_t i = 0, count = draw_count(call); i < count && reader.extent.known; i++) {
        Draw draw = draw_at(call, i);
        /* glArrayElement obeys primitive restart too. GL 4.6 compatibility §10.4. */
        if (signature->count >= 0 || draw.first != restart_index(&capture->thread->context->buffer, GL_UNSIGNED_INT))
            add_draw(&reader, &draw);
    }
    return reader.extent;
}

bool extent_elements(const DrawExtent *extent, GLuint divisor, int64_t *first, int64_t *last)
{
    *first = divisor ? extent->lowest_instance : extent->lowest;
    *last = divisor ? extent->highest_instance + (extent->most_instances - 1) / divisor : extent->highest;
    return extent->lowest <= extent->highest;
}
