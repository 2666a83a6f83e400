/* Tells from a draw's positions in clip coordinates why it has no fragment. Plain values. */
#pragma once

#include "tools/why/faults.h"
#include "tools/why/primitives.h"

typedef struct Position {
    float x, y, z, w;
} Position;

/* GL 4.6 compatibility §13.7. */
typedef struct ViewVolume {
    bool clamps_depth; /* it has no near or far plane */
    bool starts_at_zero;
} ViewVolume;

typedef struct Geometry {
    Fault fault;       /* FAULT_NO_PRIMITIVE, or one from FAULT_NOT_NUMBERS to FAULT_OUTSIDE */
    const char *where; /* "beyond the far plane", if that is true of them all; else null */
    Position example;  /* the first vertex */
    bool is_one_point; /* every vertex is the same */
    bool all_clockwise, all_counterclockwise;
} Geometry;

Geometry geometry_judge(const Position *positions, size_t primitive_count, PrimitiveKind kind,
                        ViewVolume volume);
