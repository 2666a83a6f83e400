/* Runs of bytes, and small sets of them. */
#pragma once

#include "api/pixels.h"

/* Bytes of a buffer as a call gives them, or else levels or layers. */
typedef struct Span {
    int64_t offset, size;
} Span;

#define WHOLE_SPAN ((Span){0, INT64_MAX})

static inline int64_t span_end(Span span)
{
    return saturating_add(span.offset, span.size);
}

static inline bool spans_overlap(Span a, Span b)
{
    return (a.offset | a.size | b.offset | b.size) >= 0 && a.offset < span_end(b) && b.offset < span_end(a);
}

/* Empty when they have nothing in common. */
Span span_common(Span a, Span b);

/* The shortest that holds both. */
Span span_around(Span a, Span b);

/* `part` counts from the start of `whole`, and is cut off at its end. */
Span span_inside(Span whole, Span part);

/* What an indexed binding or a buffer texture shows of a buffer. */
typedef struct BufferRange {
    struct Buffer *buffer; /* held, or null */
    int64_t offset;
    int64_t size; /* INT64_MAX for all from the offset on */
    uint64_t bound_at;
} BufferRange;

static inline Span range_span(const BufferRange *range)
{
    return (Span){range->offset, range->size};
}

enum { MAX_SPANS = 6 };

/* In order, and apart. A set that has too many takes in its narrowest gap, so it never holds too little. */
typedef struct Spans {
    size_t count;
    Span items[MAX_SPANS];
} Spans;

void spans_add(Spans *spans, Span span);
void spans_remove(Spans *spans, Span span);

/* The longest part of `within` that the set lacks, which may be empty. */
Span spans_widest_gap(const Spans *spans, Span within);
