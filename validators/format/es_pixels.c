#include "validators/format/es_pixels.h"

typedef struct Combination {
    GLenum format, type, sized;
    const Feature
        *unsized; /* who may pass `format` as the internal format too, and so get `sized`; or null */
} Combination;

static const Feature all = {.es = 10};
static const Feature floats = {.extensions = {EXTENSION_OES_texture_float}};
static const Feature halves = {.extensions = {EXTENSION_OES_texture_half_float}};
static const Feature ten_bits = {.extensions = {EXTENSION_EXT_texture_type_2_10_10_10_REV}};
static const Feature packed_floats = {
    .extensions = {EXTENSION_NV_packed_float, EXTENSION_APPLE_texture_packed_float}};
static const Feature depth = {.extensions = {EXTENSION_OES_depth_texture, EXTENSION_ANGLE_depth_texture,
                                             EXTENSION_WEBGL_depth_texture}};

static const Combination combinations[] = {
#define PIXELS(format, type, sized, unsized) {GL_##format, GL_##type, GL_##sized, unsized},
#include "validators/format/es_pixels.def"
};

static const Combination *const combinations_end = combinations + COUNT_OF(combinations);

static const Combination *unsized_combination(GLenum format, GLenum type)
{
    for (const Combination *row = combinations; row < combinations_end; row++)
        if (row->unsized && row->format == format && row->type == type)
            return row;
    return NULL;
}

const Format *es_effective_format(GLenum format, GLenum type)
{
    const Combination *row = unsized_combination(format, type);
    return row ? format_find(row->sized) : NULL;
}

bool es_can_make(const Target *target, const Format *sized)
{
    for (const Combination *row = combinations; row < combinations_end; row++)
        if (row->sized == sized->internal_format && row->unsized && target_has(target, row->unsized))
            return true;
    return false;
}

/* MESA_bgra lets blue come first wherever red does. */
static GLenum red_first(const Target *target, GLenum format)
{
    if (format != GL_BGR && format != GL_BGRA)
        return format;
    bool swizzles = target_has_extension(target, EXTENSION_MESA_bgra) ||
                    target_has_extension(target, EXTENSION_APPLE_texture_format_BGRA8888);
    return !swizzles ? format : format == GL_BGR ? GL_RGB : GL_RGBA;
}

bool es_accepts_pixels(const Target *target, const Format *internal, GLenum format, GLenum type)
{
    /* EXT_texture_compression_s3tc lists no combinations. */
    if (internal->set >= FORMATS_DXT1 && internal->set <= FORMATS_DXT5)
        return format == GL_RGB || format == GL_RGBA;
    if (type == GL_UNSIGNED_BYTE && (internal->set == FORMATS_UNSIZED_RGB || internal->set == FORMATS_RGBA8 ||
                                     internal->set == FORMATS_SRGB8 || internal->set == FORMATS_SRGB8_ALPHA8))
        format = red_first(target, format);
    if (internal->kind == FORMAT_UNSIZED) {
        const Combination *row = unsized_combination(format, type);
        return internal->internal_format == format && row && target_has(target, row->unsized);
    }
    for (const Combination *row = combinations; row < combinations_end; row++)
        if (row->sized == internal->internal_format && row->format == format && row->type == type &&
            (row->unsized != &ten_bits || format == GL_RGBA || target_has(target, &ten_bits)))
            return true;
    return false;
}

bool es_usual_pixels(const Format *internal, GLenum *format, GLenum *type)
{
    for (const Combination *row = combinations; row < combinations_end; row++) {
        if (internal->internal_format == (internal->kind == FORMAT_UNSIZED ? row->format : row->sized)) {
            *format = row->format;
            *type = row->type;
            return true;
        }
    }
    return false;
}
