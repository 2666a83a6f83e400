/* Vertex array objects. The context owns the bindings. */
#pragma once

#include "validators/buffer/state.h"

enum { MAX_TEXTURE_COORD_ARRAYS = 8, MAX_GENERIC_ARRAYS = 32 };

typedef enum ArraySlot {
    ARRAY_VERTEX,
    ARRAY_NORMAL,
    ARRAY_COLOR,
    ARRAY_SECONDARY_COLOR,
    ARRAY_FOG_COORD,
    ARRAY_INDEX,
    ARRAY_EDGE_FLAG,
    ARRAY_POINT_SIZE,
    ARRAY_TEXTURE_COORD,
    ARRAY_GENERIC = ARRAY_TEXTURE_COORD + MAX_TEXTURE_COORD_ARRAYS,
    ARRAY_SLOT_COUNT = ARRAY_GENERIC + MAX_GENERIC_ARRAYS
} ArraySlot;

typedef struct ArrayFormat {
    GLint size; /* 1 to 4, or GL_BGRA */
    GLenum type;
    bool normalized, integer, is_double;
    uint32_t element_size; /* in bytes */
    uint32_t relative_offset;
    ArraySlot binding;
    uint64_t set_at; /* or 0 */
} ArrayFormat;

typedef struct ArrayBinding {
    Buffer *buffer;  /* null for a client array */
    uint64_t offset; /* into the buffer, or the client array's address */
    int64_t stride;  /* as it takes effect: a packed array's is its element size */
    GLuint divisor;
    uint64_t set_at, divisor_at;
    uint64_t orphaned_at; /* the glDeleteBuffers that has taken its buffer away since, or 0 */
} ArrayBinding;

typedef struct VertexArray {
    Object object;
    uint64_t enabled; /* a bit for each ArraySlot */
    uint64_t ever_enabled;
    ArrayFormat formats[ARRAY_SLOT_COUNT];
    ArrayBinding bindings[ARRAY_SLOT_COUNT];
    Buffer *elements;
} VertexArray;

/* The binding that an array reads. */
static inline const ArrayBinding *array_binding(const VertexArray *array, ArraySlot slot)
{
    return &array->bindings[array->formats[slot].binding];
}

typedef struct ArrayState {
    VertexArray *bound;   /* never null */
    VertexArray *initial; /* vertex array 0 */
    uint64_t unbound_at;  /* the call that last went back to it from another, or 0 */
    uint64_t ever_set;    /* a bit for each ArraySlot that has been given a format, in any vertex array */
    GLuint client_active_texture;
    bool primitive_restart, fixed_index_restart;
    GLuint restart_index;
    bool uses_gpu_addresses; /* NV_vertex_buffer_unified_memory: draws may ignore the bound buffers */
} ArrayState;
