/* The rules on the memory at the other end of a pixel transfer: a pixel buffer object, or the program's own.
 */
#pragma once

#include "validators/check.h"

typedef struct Transfer {
    const void *object; /* the texture or framebuffer that has the pixels, or null */
    bool pack;
    bool optional;  /* a null pointer means that there are no pixels yet */
    int dimensions; /* image heights and skipped images count only for 3 */
    int64_t width, height, depth;
    GLenum format, type;     /* no format for a pixel map, and neither for a compressed image, */
    int64_t compressed_size; /* which have this many bytes */
} Transfer;

/* Call it last in a `check`, and in a `compile`. Does nothing in a display list that is being executed. */
void check_transfer(Check *check, const Transfer *transfer);

extern const Handler pixel_map_handlers[];
