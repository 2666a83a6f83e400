/* The pixel-store state. */
#pragma once

#include "api/facts.h"
#include "api/pixels.h"

typedef struct PixelSide {
    PixelStore store;
    /* The calls that last set these, or 0. */
    uint64_t alignment_at, row_length_at, image_height_at, skip_at;
} PixelSide;

enum { PIXEL_MAP_COUNT = 10 };

typedef struct PixelState {
    GLsizei map_sizes[PIXEL_MAP_COUNT]; /* 0 for a map that still has its one initial entry */
    PixelSide pack, unpack;
    bool has_evidence; /* about the next call's memory */
    MemoryFact evidence;
    uint64_t evidence_used_at; /* that call, once it has come */
} PixelState;
