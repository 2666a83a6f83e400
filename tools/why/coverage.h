/* Sets of pixels, in GL's window coordinates. Start a Coverage from {0}, and end it with coverage_free. */
#pragma once

#include "api/types.h"

typedef struct Rect {
    int x, y, width, height;
} Rect;

/* The part of any rectangle that an image could have. */
Rect rect_make(int64_t x, int64_t y, int64_t width, int64_t height);
Rect rect_intersection(Rect one, Rect other);
Rect rect_union(Rect one, Rect other);

static inline bool rect_is_empty(Rect rect)
{
    return rect.width <= 0 || rect.height <= 0;
}

static inline bool rects_equal(Rect one, Rect other)
{
    return one.x == other.x && one.y == other.y && one.width == other.width && one.height == other.height;
}

/* Neighbours in a row. */
typedef struct PixelRun {
    uint16_t x, y, length;
} PixelRun;

typedef struct Coverage {
    PixelRun *runs;
    size_t count, capacity;
    uint64_t pixels;
    Rect bounds;
} Coverage;

/* The pixels must be new to it. */
void coverage_add(Coverage *coverage, Rect rect);
void coverage_free(Coverage *coverage);

/* What a call does to one image. */
typedef struct Imprint {
    Coverage changed;
    Coverage replaced; /* where the result does not depend on what was there */
} Imprint;

void imprint_free(Imprint *imprint);
