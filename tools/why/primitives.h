/* Counts the primitives that calls draw, as far as their arguments tell. Start from {0}. */
#pragma once

#include "api/call.h"

/* The first three are also the numbers of their vertices. */
typedef enum PrimitiveKind {
    PRIMITIVE_NONE,
    PRIMITIVE_POINT,
    PRIMITIVE_LINE,
    PRIMITIVE_TRIANGLE, /* a quad is two */
    PRIMITIVE_OTHER,    /* a patch, or what the arguments do not tell */
    PRIMITIVE_PIXELS,   /* a bitmap or a rectangle of pixels */
} PrimitiveKind;

typedef struct Primitives {
    PrimitiveKind kind;
    uint64_t count, vertices;
    bool is_uncounted;

    bool is_open; /* after glBegin, */
    GLenum mode;  /* with this mode */
    uint64_t open_vertices;
} Primitives;

/* What a call begins to draw, which is nothing for most. */
PrimitiveKind call_primitive_kind(const Call *call);

void primitives_add(Primitives *primitives, const Call *call);
