/* Pixels in memory: the sizes of formats and types, and where the pixel-store state puts an image. */
#pragma once

#include "api/types.h"

typedef struct PixelStore {
    int32_t alignment, row_length, image_height, skip_pixels, skip_rows, skip_images;
    int32_t block_width, block_height, block_depth, block_size; /* GL_*_COMPRESSED_BLOCK_* */
    bool swap_bytes, lsb_first;
} PixelStore;

#define PIXEL_STORE_DEFAULT ((PixelStore){.alignment = 4})

/* Each is 0 for an enum that it does not know. */
int pixel_format_components(GLenum format);
int pixel_type_size(GLenum type);       /* of one component, or of a whole packed pixel */
int pixel_type_components(GLenum type); /* in a packed type; 0 for the others */
int pixel_bits(GLenum format, GLenum type);

/* In bytes from the call's pointer. Sums that pass INT64_MAX stop there. */
typedef struct PixelLayout {
    int64_t first; /* the first byte that is touched */
    int64_t end;   /* one past the last; 0 for an empty image */
    int64_t row_size, row_stride, image_stride;
} PixelLayout;

/* False for a negative size or an unknown format or type. Image heights and skipped images count only when
 * `dimensions` is 3. GL 4.6 core §8.4.4.1. */
bool pixel_layout(const PixelStore *store, int dimensions, GLenum format, GLenum type, int64_t width,
                  int64_t height, int64_t depth, PixelLayout *layout);

/* For numbers that are not negative; they stop at INT64_MAX. */
static inline int64_t saturating_add(int64_t a, int64_t b)
{
    int64_t sum = 0;
    return __builtin_add_overflow(a, b, &sum) ? INT64_MAX : sum;
}

static inline int64_t saturating_multiply(int64_t a, int64_t b)
{
    int64_t product = 0;
    return __builtin_mul_overflow(a, b, &product) ? INT64_MAX : product;
}
