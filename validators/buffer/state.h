/* Buffer objects. The context owns the bindings. */
#pragma once

#include "api/call.h"
#include "validators/object.h"
#include "validators/spans.h"

typedef struct IndexCache IndexCache;

/* A buffer's first binding, which on WebGL decides whether it holds indices or other data. */
typedef struct BufferRole {
    GLenum target; /* or 0 */
    uint64_t bound_at;
} BufferRole;

typedef struct Buffer {
    Object object;
    int64_t size;
    uint64_t sized_at;        /* the call that made its storage, or 0 */
    bool size_unknown;        /* its storage came from a call that glvet does not follow */
    GLbitfield storage_flags; /* as glBufferStorage has them, also for glBufferData */

    uint64_t mapped_at;   /* or 0 when it is not mapped */
    uint64_t unmapped_at; /* the call that ended its last mapping, or 0 */
    int64_t map_offset, map_length;
    GLbitfield map_access; /* GL_MAP_WRITE_BIT and the like, also for glMapBuffer */
    uint64_t map_address;
    uint64_t pinned_address; /* of the program's own memory, when that is its storage; else 0 */

    bool immutable;
    bool holds_indices;  /* it has been bound as an index buffer */
    bool written_by_gl;  /* it has been bound where shaders or queries can write to it */
    IndexCache *indices; /* a copy of the content, while that is known and may be indices */
    BufferRole role;
    BufferHistory history;
} Buffer;

/* That of its mapping, or of its last one. */
static inline Span mapped_span(const Buffer *buffer)
{
    return (Span){buffer->map_offset, buffer->map_length};
}

typedef struct BufferRanges {
    BufferRange *items;
    size_t count;
} BufferRanges;

enum { BUFFER_TARGET_COUNT = 15, INDEXED_TARGET_COUNT = 3 };

typedef struct BufferState {
    Buffer *bound[BUFFER_TARGET_COUNT];         /* use buffer_bound */
    uint64_t emptied_at[BUFFER_TARGET_COUNT];   /* the call that last unbound or deleted a target's buffer */
    BufferRanges indexed[INDEXED_TARGET_COUNT]; /* use buffer_ranges */
} BufferState;

/* Borrowed: the indexed bindings of a target, up to the last that was ever used. Null when it has none. */
BufferRanges *buffer_ranges(const Context *context, GLenum target);
void buffer_ranges_free(BufferRanges *ranges);

/* Visits what a draw or a dispatch may reach other than through vertex arrays: the context's indexed
 * bindings, and the whole of each live buffer that the share group has ever given to a texture, or let
 * shaders write by its address. */
typedef void ShaderBufferVisitor(void *user, const BufferRange *range, bool writable);
void visit_shader_buffers(const Context *context, ShaderBufferVisitor *visit, void *user);

/* Borrowed. Null when none is bound, and for an unknown target. */
Buffer *buffer_bound(const Context *context, GLenum target);

/* Borrowed: a copy of all that an index buffer holds, with zeros where nothing was written; or null. */
const void *buffer_content(const Buffer *buffer);

/* Whether a call makes the program's memory the storage of a buffer, as in AMD_pinned_memory. */
bool call_pins_memory(const Call *call);

/* The part of a buffer that the program can reach with no call. */
typedef struct BufferMemory {
    uint64_t since; /* the call that pinned or mapped it, or 0 when there is no such part */
    uint64_t address;
    int64_t offset, length;
} BufferMemory;

/* A mapping of pinned memory shows the same pages again: AMD_pinned_memory, issue 4. */
static inline BufferMemory buffer_memory(const Buffer *buffer)
{
    if (buffer->pinned_address)
        return (BufferMemory){buffer->sized_at, buffer->pinned_address, 0, buffer->size};
    return (BufferMemory){buffer->mapped_at, buffer->map_address, buffer->map_offset, buffer->map_length};
}

/* How many bytes of a range lie inside its buffer, which it must have. */
static inline int64_t range_bytes_held(const BufferRange *range)
{
    int64_t size = range->buffer->size;
    int64_t rest = range->offset < 0 || range->offset > size ? 0 : size - range->offset;
    return range->size < rest ? range->size : rest;
}

/* Whether GL may not use the buffer now: it is mapped, and not persistently. */
static inline bool buffer_is_locked(const Buffer *buffer)
{
    return buffer->mapped_at && !(buffer->map_access & GL_MAP_PERSISTENT_BIT);
}
