/* What is known of the pixels of an image. validators/contents/ keeps it. */
#pragma once

#include "api/types.h"

/* The right and top edges are outside. */
typedef struct Area {
    int32_t left, bottom, right, top;
} Area;

/* How pixels became undefined. */
typedef enum Loss {
    LOSS_ALLOCATED,
    LOSS_GENERATED, /* as a mipmap of pixels that were undefined */
    LOSS_INVALIDATED,
    LOSS_SWAPPED,
} Loss;

/* All zeros for an image that has been written whole. It errs only toward written. */
typedef struct Content {
    uint64_t blank_layers; /* bit `layer % 64` of each layer or face that has no defined pixel */
    bool is_partial;
    Area written; /* if so, it surrounds all that was written, in any layer */
    Loss loss;
    uint64_t lost_at; /* a call's number, or 0 for a surface that was made so */
} Content;

/* Stencil is written and lost apart from the depth beside it. */
typedef enum Aspect { ASPECT_COLOR, ASPECT_DEPTH, ASPECT_STENCIL, ASPECT_COUNT } Aspect;

/* One level of a texture, or a renderbuffer. */
typedef struct ImageContent {
    Content color_or_depth, stencil;
} ImageContent;
