/* The internal formats of textures and renderbuffers: what each one is, whichever targets have it. All
 * static. */
#pragma once

#include "api/types.h"

typedef enum FormatKind {
    FORMAT_UNSIZED, /* GL_RGBA: the driver chooses the bits */
    FORMAT_SIZED,
    FORMAT_GENERIC,    /* GL_COMPRESSED_RGBA: the driver chooses whether and how to compress */
    FORMAT_COMPRESSED, /* in blocks of a stated size */
    FORMAT_PALETTED,   /* OES_compressed_paletted_texture */
} FormatKind;

typedef enum NumberType { NUMBER_UNORM, NUMBER_SNORM, NUMBER_FLOAT, NUMBER_INT, NUMBER_UINT } NumberType;

typedef enum Channels {
    CHANNEL_RED = 1, /* also luminance and intensity */
    CHANNEL_GREEN = 2,
    CHANNEL_BLUE = 4,
    CHANNEL_ALPHA = 8,
    CHANNEL_DEPTH = 16,
    CHANNEL_STENCIL = 32,
    CHANNELS_COLOR = 15,
} Channels;

/* Formats that come and go together, from one version or extension to the next. */
typedef enum FormatSet {
#define SET(name) FORMATS_##name,
#define PLAIN(...)
#define BLOCKS(...)
#define PALETTE(...)
#include "api/formats.def"
#undef SET
#undef PLAIN
#undef BLOCKS
#undef PALETTE
    FORMAT_SET_COUNT
} FormatSet;

typedef struct Format {
    GLenum internal_format;
    GLenum base;       /* GL_RGBA, GL_LUMINANCE, GL_DEPTH_STENCIL and so on; GL_RGBA for BGRA and sRGB too */
    GLenum view_class; /* GL_VIEW_CLASS_32_BITS and so on, or 0 when it is compatible only with itself */
    FormatSet set;
    FormatKind kind;
    NumberType number; /* of the colour, or else of the depth */
    bool srgb;
    /* Bits, where the format is sized. Luminance and intensity are in `red`. */
    uint8_t red, green, blue, alpha, depth, stencil;
    uint8_t block_width, block_height; /* 1 but for FORMAT_COMPRESSED */
    uint8_t bytes; /* of a texel, a block or a palette's entry; what is usual, where the driver chooses */
    uint8_t index_bits; /* of a paletted texel */
} Format;

/* Null for an enum that is no internal format, or one that glvet does not know. */
const Format *format_find(GLenum internal_format);

/* Every format in turn; null past the last. */
const Format *format_at(size_t index);

/* The channels of a base format, or of the `format` of pixels in memory, such as GL_BGRA_INTEGER. */
Channels base_format_channels(GLenum base);

/* The bytes of one image, with its palette if it has one. 0 for a negative size; stops at INT64_MAX. */
int64_t format_image_size(const Format *format, int64_t width, int64_t height, int64_t depth);

/* "unsigned integer", for messages. */
const char *number_type_name(NumberType number);

static inline Channels format_channels(const Format *format)
{
    return base_format_channels(format->base);
}

static inline bool format_has_depth(const Format *format)
{
    return format->base == GL_DEPTH_COMPONENT || format->base == GL_DEPTH_STENCIL;
}

static inline bool format_has_stencil(const Format *format)
{
    return format->base == GL_STENCIL_INDEX || format->base == GL_DEPTH_STENCIL;
}

static inline bool format_is_color(const Format *format)
{
    return !format_has_depth(format) && !format_has_stencil(format);
}

/* Of colour formats only. */
static inline bool format_is_integer(const Format *format)
{
    return format->number >= NUMBER_INT && format->base != GL_STENCIL_INDEX;
}

/* Whether its images are certain to be compressed, which a generic format's are not. */
static inline bool format_is_compressed(const Format *format)
{
    return format->kind >= FORMAT_COMPRESSED;
}
