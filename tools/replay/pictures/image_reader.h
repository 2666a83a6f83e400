/* Reads a texture's or a renderbuffer's image of any format as 8-bit RGBA. The caller frees the picture. */
#pragma once

#include "api/types.h"
#include "tools/replay/pictures/picture.h"

typedef struct SharedImage {
    bool is_renderbuffer;
    GLuint name; /* the driver's */
    GLint level, layer;
} SharedImage;

/* The current context must be a fresh one that shares the object, since this changes its state. Depth and
 * luminance come out grey, and other values are clamped. */
bool image_read(const SharedImage *image, Picture *picture, Text *error);
