#include "api/formats.h"

#include "api/pixels.h"

/* ATI_texture_compression_3dc is not in the registry. */
#define GL_COMPRESSED_LUMINANCE_ALPHA_3DC_ATI 0x8837

#define SET(name)

enum {
#define PLAIN(set, format, ...) ROW_##format,
#define BLOCKS(set, format, ...) ROW_##format,
#define PALETTE(set, format, ...) ROW_##format,
#include "api/formats.def"
#undef PLAIN
#undef BLOCKS
#undef PALETTE
    ROW_COUNT
};

enum { LINEAR, SRGB };

static const Format formats[ROW_COUNT] = {
#define VIEW(class) GL_VIEW_CLASS_##class
#define PLAIN(set, format, base, kind, number, srgb, red, green, blue, alpha, depth, stencil, bytes, view)   \
    {format, base,  view, FORMATS_##set, FORMAT_##kind, NUMBER_##number, srgb,                               \
     red,    green, blue, alpha,         depth,         stencil,         1,                                  \
     1,      bytes, 0},
#define BLOCKS(set, format, base, number, srgb, width, height, size, view)                                   \
    {format,                                                                                                 \
     base,                                                                                                   \
     view,                                                                                                   \
     FORMATS_##set,                                                                                          \
     FORMAT_COMPRESSED,                                                                                      \
     NUMBER_##number,                                                                                        \
     srgb,                                                                                                   \
     .block_width = (width),                                                                                 \
     .block_height = (height),                                                                               \
     .bytes = (size)},
#define PALETTE(set, format, base, bits, size)                                                               \
    {format,                                                                                                 \
     base,                                                                                                   \
     0,                                                                                                      \
     FORMATS_##set,                                                                                          \
     FORMAT_PALETTED,                                                                                        \
     .block_width = 1,                                                                                       \
     .block_height = 1,                                                                                      \
     .bytes = (size),                                                                                        \
     .index_bits = (bits)},
#include "api/formats.def"
#undef PLAIN
#undef BLOCKS
#undef PALETTE
};

const Format *format_find(GLenum internal_format)
{
    switch (internal_format) {
#define PLAIN(set, format, ...)                                                                              \
    case format:                                                                                             \
        return &formats[ROW_##format];
#define BLOCKS(set, format, ...)                                                                             \
    case format:                                                                                             \
        return &formats[ROW_##format];
#define PALETTE(set, format, ...)                                                                            \
    case format:                                                                                             \
        return &formats[ROW_##format];
#include "api/formats.def"
    default:
        return NULL;
    }
}

const Format *format_at(size_t index)
{
    return index < ROW_COUNT ? &formats[index] : NULL;
}

Channels base_format_channels(GLenum base)
{
    switch (base) {
    case GL_DEPTH_COMPONENT:
        return CHANNEL_DEPTH;
    case GL_STENCIL_INDEX:
        return CHANNEL_STENCIL;
    case GL_DEPTH_STENCIL:
        return CHANNEL_DEPTH | CHANNEL_STENCIL;
    case GL_GREEN:
    case GL_GREEN_INTEGER:
        return CHANNEL_GREEN;
    case GL_BLUE:
    case GL_BLUE_INTEGER:
        return CHANNEL_BLUE;
    case GL_ALPHA:
    case GL_ALPHA_INTEGER:
        return CHANNEL_ALPHA;
    case GL_LUMINANCE_ALPHA:
    case GL_LUMINANCE_ALPHA_INTEGER_EXT:
        return CHANNEL_RED | CHANNEL_ALPHA;
    case GL_YCBCR_MESA:
    case GL_YCBCR_422_APPLE:
        return CHANNEL_RED | CHANNEL_GREEN | CHANNEL_BLUE;
    default: /* the rest begin with red */
        return (1 << pixel_format_components(base)) - 1;
    }
}

static int64_t whole_blocks(int64_t size, int block)
{
    return size / block + (size % block != 0);
}

int64_t format_image_size(const Format *format, int64_t width, int64_t height, int64_t depth)
{
    if (width < 0 || height < 0 || depth < 0)
        return 0;
    int64_t blocks = saturating_multiply(whole_blocks(width, format->block_width),
                                         whole_blocks(height, format->block_height));
    blocks = saturating_multiply(blocks, depth);
    if (format->kind == FORMAT_PALETTED)
        return saturating_add(format->bytes << format->index_bits,
                              whole_blocks(blocks, 8 / format->index_bits));
    return saturating_multiply(blocks, format->bytes);
}

const char *number_type_name(NumberType number)
{
    static const char *const names[] = {"fixed-point", "signed fixed-point", "floating-point",
                                        "signed integer", "unsigned integer"};
    return names[number];
}
