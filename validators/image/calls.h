/* What the files that handle calls have in common: their tables, and the reading of their arguments. */
#pragma once

#include "validators/image/destination.h"

extern const Handler image_upload_handlers[], image_compressed_handlers[], image_storage_handlers[],
    buffer_texture_handlers[], image_view_handlers[], image_readback_handlers[], copy_image_handlers[],
    image_edit_handlers[], image_external_handlers[];

/* The image that the arguments describe, and the part of one. A size that the call lacks is 1. */
Image read_image(const Check *check);
Region read_region(const Check *check);

/* An `apply` for a call that writes texels into an image. */
void apply_sub_image(Check *check);

/* For an `apply`: gives a texture immutable storage, of which `base` is level 0. */
void define_storage(Check *check, Texture *texture, const Image *base, int levels);

/* Whether the call gives compressed data in a format that the driver may have chosen for a generic one.
 * GL 2.1 §3.8.2 lets a program give back what it has read, in whichever format that is. */
bool format_was_drivers_choice(const Check *check, GLenum internal_format);
