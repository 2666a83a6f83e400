/* The rules on whether pixels in memory suit the image that they go into, or come from. */
#pragma once

#include "validators/image/destination.h"

/* Colour, integer, depth or stencil: whether `format` is of the image's kind, as the destination's use counts
 * it. */
bool check_pixel_kind(Check *check, const Destination *destination, const Format *internal, GLenum format);

/* For pixels that define an image, or with `existing` go into one: their kind, and on ES their conversion. */
bool check_upload_format(Check *check, const Destination *destination, const Format *internal,
                         const Image *existing, GLenum format, GLenum type);
