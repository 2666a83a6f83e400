#include "tools/replay/pictures/picture.h"

#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>

enum { CHANNELS = 4, LONGEST_SIDE = 1 << 16, FAST_COMPRESSION = 2 };

static size_t byte_count(const Picture *picture)
{
    return (size_t)picture->width * (size_t)picture->height * CHANNELS;
}

static uint8_t *row_at(const Picture *picture, int y)
{
    return picture->pixels + (size_t)y * (size_t)picture->width * CHANNELS;
}

bool picture_create(Picture *picture, int64_t width, int64_t height)
{
    *picture = (Picture){0};
    if (width < 1 || height < 1 || width > LONGEST_SIDE || height > LONGEST_SIDE)
        return false;
    *picture = (Picture){(int)width, (int)height, calloc((size_t)(width * height), CHANNELS)};
    return picture->pixels != NULL;
}

void picture_free(Picture *picture)
{
    free(picture->pixels);
    *picture = (Picture){0};
}

void picture_flip(Picture *picture)
{
    for (int y = 0; y < picture->height / 2; y++) {
        uint8_t *upper = row_at(picture, y), *lower = row_at(picture, picture->height - 1 - y);
        for (int i = 0; i < picture->width * CHANNELS; i++) {
            uint8_t held = upper[i];
            upper[i] = lower[i];
            lower[i] = held;
        }
    }
}

void picture_make_opaque(Picture *picture)
{
    for (size_t i = CHANNELS - 1, end = byte_count(picture); i < end; i += CHANNELS)
        picture->pixels[i] = UINT8_MAX;
}

static bool is_opaque(const Picture *picture)
{
    for (size_t i = CHANNELS - 1, end = byte_count(picture); i < end; i += CHANNELS)
        if (picture->pixels[i] != UINT8_MAX)
            return false;
    return true;
}

/* Sets a pixel of `small` to the mean of the pixels of `large` that it covers. */
static void average(const Picture *large, Picture *small, int64_t x, int64_t y)
{
    uint64_t sums[CHANNELS] = {0}, count = 0;
    int64_t left = x * large->width / small->width, right = (x + 1) * large->width / small->width;
    int64_t top = y * large->height / small->height, bottom = (y + 1) * large->height / small->height;
    for (int64_t row = top; row < bottom; row++)
        for (int64_t column = left; column < right; column++, count++)
            for (int channel = 0; channel < CHANNELS; channel++)
                sums[channel] += row_at(large, (int)row)[column * CHANNELS + channel];
    for (int channel = 0; count && channel < CHANNELS; channel++)
        row_at(small, (int)y)[x * CHANNELS + channel] = (uint8_t)((sums[channel] + count / 2) / count);
}

void picture_shrink(Picture *picture, int most_width, int most_height)
{
    int64_t width = picture->width, height = picture->height;
    if (width <= most_width && height <= most_height)
        return;
    bool wide = width * most_height >= height * most_width;
    int64_t new_width = wide ? most_width : width * most_height / height;
    int64_t new_height = wide ? height * most_width / width : most_height;
    Picture small;
    if (!picture_create(&small, new_width ? new_width : 1, new_height ? new_height : 1))
        return;
    for (int y = 0; y < small.height; y++)
        for (int x = 0; x < small.width; x++)
            average(picture, &small, x, y);
    picture_free(picture);
    *picture = small;
}

static void append(png_structp writer, png_bytep bytes, size_t size)
{
    text_add_bytes(png_get_io_ptr(writer), (const char *)bytes, size);
}

static void flush_nothing(png_structp writer)
{
    (void)writer;
}

static void write_rows(png_structp writer, png_infop info, const Picture *picture)
{
    bool opaque = is_opaque(picture);
    png_set_IHDR(writer, info, picture->width, picture->height, 8,
                 opaque ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* The defaults take several times as long as drawing a frame. */
    png_set_compression_level(writer, FAST_COMPRESSION);
    png_set_filter(writer, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_write_info(writer, info);
    if (opaque)
        png_set_filler(writer, 0, PNG_FILLER_AFTER);
    for (int y = 0; y < picture->height; y++)
        png_write_row(writer, row_at(picture, y));
    png_write_end(writer, info);
}

bool picture_encode(const Picture *picture, Text *png)
{
    png_structp writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(writer);
    volatile bool encoded = false;
    if (info && !setjmp(png_jmpbuf(writer))) {
        png_set_write_fn(writer, png, append, flush_nothing);
        write_rows(writer, info, picture);
        encoded = true;
    }
    png_destroy_write_struct(&writer, &info);
    return encoded;
}

bool picture_write(const Picture *picture, const char *path)
{
    Text png = {0};
    errno = ENOMEM;
    FILE *file = picture_encode(picture, &png) ? fopen(path, "wb") : NULL;
    bool written = file && fwrite(png.bytes, 1, png.length, file) == png.length;
    if (file && fclose(file) != 0)
        written = false;
    text_free(&png);
    return written;
}
