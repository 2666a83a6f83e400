/* The size and format of a texture's or a renderbuffer's image. */
#pragma once

#include "api/types.h"

typedef struct Format Format;

/* One level of one face. Sizes include the border; layers are in `height` or `depth`, as GL has them, and a
 * dimension that the texture lacks is 1. */
typedef struct Image {
    bool defined;
    GLenum internal_format; /* as the program gave it */
    const Format *format;   /* null when glvet does not know it: then nothing is said about the format */
    GLenum type;            /* of the pixels that defined it, on which ES's effective format depends */
    int32_t width, height, depth, border;
    int32_t samples;
    bool fixed_sample_locations;
    uint64_t defined_at; /* a call's number */
    uint64_t defined_in_frame;
    uint32_t respecified; /* in how many successive frames, at the same size and format */
} Image;
