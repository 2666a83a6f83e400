/* The rules on the `format` and `type` of pixels in memory, which all transfers share. */
#pragma once

#include "api/formats.h"
#include "validators/check.h"

typedef enum PixelUse {
    PIXELS_TO_TEXTURE,
    PIXELS_FROM_TEXTURE,
    PIXELS_TO_FRAMEBUFFER,  /* glDrawPixels */
    PIXELS_FROM_FRAMEBUFFER /* glReadPixels */
} PixelUse;

/* Reports a format or a type that the target lacks for this use, and a type that does not go with the format.
 * Returns whether both are fine and known. Which pairs ES lets glReadPixels use is the caller's to check. */
bool check_pixel_format(Check *check, PixelUse use, GLenum format, GLenum type);

/* GL_RGBA_INTEGER and the like. */
bool pixel_format_is_integer(GLenum format);
