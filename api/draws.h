/* The many spellings of a draw from vertex arrays, read into one shape. */
#pragma once

#include "api/semantics.h"

/* Which argument holds what, or -1. In a multi-draw, `first`, `count`, `indices` and `base_vertex` are
 * arrays. */
typedef struct DrawSignature {
    bool is_draw; /* it reads the enabled vertex arrays; glArrayElement does too */
    int8_t mode, first, count, type, indices, base_vertex, instances, base_instance;
    int8_t draw_count;       /* of a multi-draw */
    int8_t indirect, stride; /* the parameters are in memory or in a buffer */
} DrawSignature;

/* Static. Cheap after the first call for a function. */
const DrawSignature *draw_signature(FunctionId function);

/* FLAG_READS_ARRAYS, but for glArrayElement, which only adds a vertex. */
bool function_draws_arrays(FunctionId function);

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
