/* The many spellings of a draw from vertex arrays or of a clear, read into one shape. */
#pragma once

#include "api/semantics.h"

/* FLAG_READS_ARRAYS, but for glArrayElement, which only adds a vertex. */
bool function_draws_arrays(FunctionId function);

/* Whether its arguments alone leave a draw with no vertex. */
static inline bool call_draws_nothing(const Call *call)
{
    int64_t count = call_argument(call, ARG_drawcount, call_argument(call, ARG_count, 1));
    return call_argument(call, ARG_maxdrawcount, count) <= 0 ||
           call_argument(call, ARG_instancecount, 1) <= 0;
}

/* The buffers that a clear or a blit names, as the bits of glClear. */
GLbitfield call_cleared_buffers(const Call *call);

/* One direct draw. */
typedef struct Draw {
    int64_t first, count, base_vertex, instances, base_instance;
    GLenum index_type; /* or 0 */
    Data indices;      /* `address` is the argument, an offset when a buffer is bound */
} Draw;

/* How many direct draws the record holds: none for an indirect or transform-feedback draw. */
size_t draw_count(const Call *call);
Draw draw_at(const Call *call, size_t index);

/* 1, 2, 4, or 0 for what is no index type. */
int index_size(GLenum type);

typedef struct IndexRange {
    uint32_t lowest, highest; /* lowest > highest when there is no index */
} IndexRange;

/* Leaves out the `restart` index; pass -1 for none. */
IndexRange index_range(const void *indices, GLenum type, size_t count, int64_t restart);
