#include "api/vertex_range.h"

#include <string.h>

#include "api/pixels.h"

enum { ARRAYS_COMMAND_SIZE = 16, ELEMENTS_COMMAND_SIZE = 20 };

/* GL 4.6 core §10.3.6. */
static int64_t restart_index(const VertexRangeSource *source, GLenum type)
{
    return source->fixed_index_restart ? (INT64_C(1) << 8 * index_size(type)) - 1 : source->restart_index;
}

static void include(int64_t *lowest, int64_t *highest, int64_t low, int64_t high)
{
    *lowest = low < *lowest ? low : *lowest;
    *highest = high > *highest ? high : *highest;
}

static void add_draw(VertexRange *range, const VertexRangeSource *source, const Draw *draw)
{
    int64_t low = draw->first, high = draw->first + draw->count - 1;
    if (draw->count <= 0 || draw->instances <= 0 || draw->first < 0)
        return;
    if (draw->index_type) {
        int64_t size = draw->count * index_size(draw->index_type);
        if (!size)
            return;
        const void *indices =
            draw->indices.state == DATA_PRESENT
                ? draw->indices.bytes
                : source->buffer_bytes(source->user, GL_ELEMENT_ARRAY_BUFFER, draw->indices.address, size);
        if (!indices) {
            range->known = false;
            return;
        }
        IndexRange range = index_range(indices, draw->index_type, (size_t)draw->count,
                                       restart_index(source, draw->index_type));
        if (range.lowest > range.highest)
            return;
        low = range.lowest + draw->base_vertex;
        high = range.highest + draw->base_vertex;
    }
    include(&range->lowest, &range->highest, low, high);
    include(&range->lowest_instance, &range->highest_instance, draw->base_instance, draw->base_instance);
    range->most_instances = draw->instances > range->most_instances ? draw->instances : range->most_instances;
}

/* GL 4.6 core §10.4. */
static Draw read_command(const char *bytes, GLenum index_type)
{
    uint32_t words[ELEMENTS_COMMAND_SIZE / sizeof(uint32_t)] = {0};
    memcpy(words, bytes, index_type ? ELEMENTS_COMMAND_SIZE : ARRAYS_COMMAND_SIZE);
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

static void add_indirect_draws(VertexRange *range, const VertexRangeSource *source, const Call *call)
{
    GLenum index_type = (GLenum)call_argument(call, ARG_type, 0);
    int64_t command_size = index_type ? ELEMENTS_COMMAND_SIZE : ARRAYS_COMMAND_SIZE;
    int64_t count = call_argument(call, ARG_drawcount, 1);
    int64_t stride = call_argument(call, ARG_stride, 0);
    stride = stride ? stride : command_size;
    /* Where a buffer holds the number of draws, `count` is an offset into it. */
    bool counted_in_buffer = function_takes(call->function, ARG_maxdrawcount);
    if (count <= 0 && !counted_in_buffer)
        return;
    int indirect = role_position(call->function, ARG_indirect);
    const Data *held = call_data(call, indirect);
    const char *commands = NULL;
    if (stride > 0 && !counted_in_buffer)
        commands = held ? held->bytes
                        : source->buffer_bytes(source->user, GL_DRAW_INDIRECT_BUFFER, call->args[indirect].u,
                                               (count - 1) * stride + command_size);
    range->known = commands != NULL;
    for (int64_t i = 0; i < count && range->known; i++) {
        Draw draw = read_command(commands + i * stride, index_type);
        add_draw(range, source, &draw);
    }
}

VertexRange draw_vertex_range(const Call *call, const VertexRangeSource *source)
{
    bool has_count = function_takes(call->function, ARG_count);
    VertexRange range = {
        .known = true, .lowest = INT64_MAX, .highest = INT64_MIN, .lowest_instance = INT64_MAX};
    if (function_takes(call->function, ARG_indirect))
        add_indirect_draws(&range, source, call);
    else if (!has_count && !function_takes(call->function, ARG_first))
        range.known = false; /* transform feedback counted the vertices */
    for (size_t i = 0, count = draw_count(call); i < count && range.known; i++) {
        Draw draw = draw_at(call, i);
        /* glArrayElement obeys primitive restart too. GL 4.6 compatibility §10.4. */
        if (has_count || draw.first != restart_index(source, GL_UNSIGNED_INT))
            add_draw(&range, source, &draw);
    }
    return range;
}

bool vertex_range_elements(const VertexRange *range, GLuint divisor, int64_t *first, int64_t *last)
{
    *first = divisor ? range->lowest_instance : range->lowest;
    *last = divisor ? range->highest_instance + (range->most_instances - 1) / divisor : range->highest;
    return range->lowest <= range->highest;
}

uint32_t vertex_element_size(int64_t size, GLenum type)
{
    int64_t components = size == GL_BGRA ? 4 : size;
    if (components < 1 || components > 4)
        return 0;
    switch (type) {
    case GL_INT_2_10_10_10_REV:
    case GL_UNSIGNED_INT_2_10_10_10_REV:
    case GL_UNSIGNED_INT_10F_11F_11F_REV:
        return 4;
    case GL_DOUBLE:
    case GL_INT64_ARB:
    case GL_UNSIGNED_INT64_ARB:
        return 8 * components;
    case GL_FIXED:
        return 4 * components;
    default:
        return pixel_type_components(type) || type == GL_BITMAP ? 0 : pixel_type_size(type) * components;
    }
}
