/* The pixel-store state. */
#pragma once

#include "api/facts.h"
#include "api/pixels.h"

typedef struct PixelSide {
    PixelStore store;
    /* The calls that last set these, or 0. */
    uint64_t alignment_at, row_length_at, image_height_at, skip_at;
} PixelSide;

typedef struct PixelState {
    PixelSide pack, unpack;
    bool has_evidence; /* about the next call's memory */
    MemoryFact evidence;
    uint64_t evidence_used_at; /* that call, once it has come */
} PixelState;
