/* Which elements of the vertex arrays a draw reads. Plain values. */
#pragma once

#include "api/draws.h"

/* The current context, as far as the answer depends on it. */
typedef struct VertexRangeSource {
    void *user;
    /* Part of the buffer bound to GL_ELEMENT_ARRAY_BUFFER or GL_DRAW_INDIRECT_BUFFER, or null. */
    const void *(*buffer_bytes)(void *user, GLenum target, uint64_t offset, int64_t size);
    bool fixed_index_restart;
    int64_t restart_index; /* -1 when GL_PRIMITIVE_RESTART is off */
} VertexRangeSource;

typedef struct VertexRange {
    bool known;
    int64_t lowest, highest; /* vertices; lowest > highest when none is drawn */
    int64_t lowest_instance, highest_instance, most_instances;
} VertexRange;

/* The data of the call must be as long as its arguments say. */
VertexRange draw_vertex_range(const Call *call, const VertexRangeSource *source);

/* The elements of an array with this divisor. False when there are none. A base vertex can make `first`
 * negative. */
bool vertex_range_elements(const VertexRange *range, GLuint divisor, int64_t *first, int64_t *last);

/* The bytes in an array's element, where `size` is 1 to 4 or GL_BGRA. 0 for an invalid size or type. */
uint32_t vertex_element_size(int64_t size, GLenum type);
