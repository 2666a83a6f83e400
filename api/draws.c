#include "api/draws.h"

#include <string.h>

bool function_draws_arrays(FunctionId function)
{
    return semantics[function].effect == EFFECT_DRAW && function_has(function, FLAG_READS_ARRAYS);
}

/* The lesser of `count` and how many elements the record holds of an array, if the function has that. */
static size_t held(const Call *call, ArgumentRole role, size_t element_size, size_t count)
{
    int index = role_position(call->function, role);
    if (index < 0)
        return count;
    size_t length = call_data(call, index) ? call_data(call, index)->size / element_size : 0;
    return length < count ? length : count;
}

size_t draw_count(const Call *call)
{
    FunctionId function = call->function;
    if (!function_has(function, FLAG_READS_ARRAYS) ||
        !(function_takes(function, ARG_count) || function_takes(function, ARG_first)))
        return 0;
    if (!function_takes(function, ARG_drawcount))
        return 1;
    int64_t asked = call_argument(call, ARG_drawcount, 0);
    size_t count = held(call, ARG_first, sizeof(GLint), asked > 0 ? (size_t)asked : 0);
    count = held(call, ARG_count, sizeof(GLsizei), count);
    count = held(call, ARG_indices, sizeof(Data), count);
    return held(call, ARG_basevertex, sizeof(GLint), count);
}

/* In a multi-draw, most of the arguments are arrays. */
static int64_t number(const Call *call, ArgumentRole role, size_t element, int64_t otherwise)
{
    int index = role_position(call->function, role);
    if (index < 0)
        return otherwise;
    bool is_array = functions[call->function].parameters[index].indirection;
    return is_array ? data_element(&call->data[index], TYPE_INT32, element).i : call->args[index].i;
}

Draw draw_at(const Call *call, size_t index)
{
    Draw draw = {
        .first = number(call, ARG_first, index, 0),
        .count = number(call, ARG_count, index, 1),
        .base_vertex = number(call, ARG_basevertex, index, 0),
        .instances = number(call, ARG_instancecount, index, 1),
        .base_instance = number(call, ARG_baseinstance, index, 0),
        .index_type = (GLenum)number(call, ARG_type, index, 0),
    };
    int indices = role_position(call->function, ARG_indices);
    if (indices >= 0 && function_takes(call->function, ARG_drawcount)) {
        draw.indices = ((const Data *)call->data[indices].bytes)[index];
    } else if (indices >= 0) {
        if (call->data)
            draw.indices = call->data[indices];
        draw.indices.address = call->args[indices].u;
    }
    return draw;
}

int index_size(GLenum type)
{
    return type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : type == GL_UNSIGNED_INT ? 4 : 0;
}

/* Inlined for each size, so that each loop is a plain one. */
static inline IndexRange scan(const char *indices, size_t size, size_t count, int64_t restart)
{
    IndexRange range = {UINT32_MAX, 0};
    for (size_t i = 0; i < count; i++) {
        uint32_t index = 0;
        memcpy(&index, indices + i * size, size);
        if (index != restart) {
            range.lowest = index < range.lowest ? index : range.lowest;
            range.highest = index > range.highest ? index : range.highest;
        }
    }
    return range;
}

IndexRange index_range(const void *indices, GLenum type, size_t count, int64_t restart)
{
    return type == GL_UNSIGNED_BYTE    ? scan(indices, 1, count, restart)
           : type == GL_UNSIGNED_SHORT ? scan(indices, 2, count, restart)
                                       : scan(indices, 4, type == GL_UNSIGNED_INT ? count : 0, restart);
}

GLbitfield call_cleared_buffers(const Call *call)
{
    switch (call_argument(call, ARG_buffer, 0)) {
    case GL_COLOR:
        return GL_COLOR_BUFFER_BIT;
    case GL_DEPTH:
        return GL_DEPTH_BUFFER_BIT;
    case GL_STENCIL:
        return GL_STENCIL_BUFFER_BIT;
    case GL_DEPTH_STENCIL:
        return GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    default:
        return (GLbitfield)call_argument(call, ARG_mask, 0) &
               (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    }
}
