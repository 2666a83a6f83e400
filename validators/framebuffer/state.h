/* Framebuffer objects, renderbuffers and what is known of a window's content. The context owns the bindings.
 */
#pragma once

#include "validators/object.h"

typedef struct Framebuffer Framebuffer;

typedef struct SurfaceContent {
    uint64_t swapped_at; /* the swap after which nothing has been drawn, or 0 */
} SurfaceContent;

typedef struct FramebufferState {
    Framebuffer *draw, *read;
} FramebufferState;
