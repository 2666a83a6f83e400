/* What the rules on undefined contents know of a context. What they know of an image is kept with the image.
 */
#pragma once

#include "api/types.h"

typedef struct ContentsState {
    bool has_drawn;
    bool has_interop;             /* the process has a library such as CUDA, which writes without a GL call */
    uint64_t interop_asked_until; /* the first frame in which to ask again */
} ContentsState;
