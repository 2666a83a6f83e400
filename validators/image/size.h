/* The rules on the size and border of an image that a call defines. */
#pragma once

#include "validators/image/destination.h"

void check_image_size(Check *check, const Destination *destination, const Image *image);

/* "64x32", with as many numbers as the image has dimensions. Use it in place: size_text(2, image).text. */
typedef struct SizeText {
    char text[40];
} SizeText;

SizeText size_text(int dimensions, const Image *image);

/* Whether the target allows this size at level 0 only because no other level follows. */
bool size_forbids_mipmaps(const Check *check, const Image *image);
