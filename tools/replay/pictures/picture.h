/* Pictures in memory, and as PNG. Whoever gets a picture ends it with picture_free. */
#pragma once

#include "api/text.h"

typedef struct Picture {
    int width, height;
    uint8_t *pixels; /* RGBA, a byte each, the top row first */
} Picture;

/* Transparent black. False when the size is empty or there is not enough memory. */
bool picture_create(Picture *picture, int64_t width, int64_t height);
void picture_free(Picture *picture);

/* Turns it upside down: GL's images begin with the bottom row. */
void picture_flip(Picture *picture);
void picture_make_opaque(Picture *picture);

/* Shrinks it to fit a box, keeping its proportions. One that fits is left alone. */
void picture_shrink(Picture *picture, int most_width, int most_height);

/* Appends a PNG file's bytes. An opaque picture is stored without alpha. */
bool picture_encode(const Picture *picture, Text *png);

/* On failure, errno has the cause. */
bool picture_write(const Picture *picture, const char *path);
