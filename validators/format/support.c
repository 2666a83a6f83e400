#include "validators/format/support.h"

#include "api/pixels.h"
#include "validators/format/es_pixels.h"

/* Desktop GL renders to and filters nearly all that it has, so the last two columns are about ES alone. */
typedef struct Support {
    Feature texture, es_renderbuffer;
    const Feature *es_filter; /* null for all */
} Support;

static const Feature float_linear = {.extensions = {EXTENSION_OES_texture_float_linear}};
static const Feature half_float_linear = {.es = 30, .extensions = {EXTENSION_OES_texture_half_float_linear}};
static const Feature depth_linear = {.es = 20, .es_until = 20};

static const Support supports[FORMAT_SET_COUNT] = {
#define WITH(...) .extensions = {__VA_ARGS__}
#define E(name) EXTENSION_##name
#define SUPPORT(set, ...) [FORMATS_##set] = {__VA_ARGS__},
#include "validators/format/support.def"
};

static bool is_unsized(const Format *format)
{
    return format->kind == FORMAT_UNSIZED || format->kind == FORMAT_GENERIC;
}

/* OES_required_internalformat gives ES 1 and 2 the sized forms of the formats that they have. */
static bool has_required_format(const Target *target, const Format *format)
{
    if (!target_has_extension(target, EXTENSION_OES_required_internalformat))
        return false;
    switch (format->set) {
    case FORMATS_LUMINANCE8:
    case FORMATS_RGBA4:
    case FORMATS_RGB565:
    case FORMATS_RGBA8:
        return true;
    case FORMATS_RG8:
        return target_has_extension(target, EXTENSION_EXT_texture_rg);
    case FORMATS_RGB10:
    case FORMATS_RGB10_A2:
        return target_has_extension(target, EXTENSION_EXT_texture_type_2_10_10_10_REV);
    case FORMATS_DEPTH16:
    case FORMATS_DEPTH24:
    case FORMATS_DEPTH32:
    case FORMATS_DEPTH24_STENCIL8:
        return target_has_extension(target, EXTENSION_OES_depth_texture) &&
               target_has(target, &supports[format->set].es_renderbuffer);
    default:
        return false;
    }
}

bool format_is_texture(const Target *target, const Format *format)
{
    return target_has(target, &supports[format->set].texture) ||
           (target->es && has_required_format(target, format));
}

/* EXT_texture_storage also takes the sized format of whatever glTexImage2D can make. */
bool format_is_storage(const Target *target, const Format *format)
{
    /* GL 4.6 compatibility §8.19 refuses the base formats, which the unsized signed and sRGB ones are not. */
    bool derived =
        !target->es && format->kind == FORMAT_UNSIZED && (format->number == NUMBER_SNORM || format->srgb);
    if ((is_unsized(format) && !derived) || format->kind == FORMAT_PALETTED)
        return false;
    return format_is_texture(target, format) ||
           (target->es && target_has_extension(target, EXTENSION_EXT_texture_storage) &&
            es_can_make(target, format));
}

/* GL 4.6 compatibility table 8.22, "Copyable", and each format's extension. */
bool format_is_compressible(const Target *target, const Format *format)
{
    switch (format->set) {
    case FORMATS_DXT1:
    case FORMATS_DXT3:
    case FORMATS_DXT5:
        return !target->webgl &&
               (!target->es || target_has_extension(target, EXTENSION_EXT_texture_compression_s3tc));
    case FORMATS_RGTC:
    case FORMATS_BPTC:
        return !target->webgl;
    case FORMATS_ETC1:
    case FORMATS_ETC2:
    case FORMATS_ASTC:
    case FORMATS_PALETTED:
        return false;
    default:
        return !target->es;
    }
}

/* GL 4.6 compatibility §8.6; ES 3.2 §8.6. On ES a source with the same kind of numbers must be possible, and
 * that is a rule on the source. */
bool format_is_copy_destination(const Target *target, const Format *format)
{
    if (!format_is_texture(target, format) || format->set == FORMATS_COMPONENT_COUNT)
        return false;
    if (!target->es)
        return true;
    switch (format->set) {
    case FORMATS_UNSIZED_BGRA:
    case FORMATS_BGRA8:
        return false;
    default:
        return !format_is_compressed(format) && (target->version >= 30 || format_is_color(format));
    }
}

/* GL 4.6 compatibility §9.4. ARB_framebuffer_object adds luminance and intensity, which
 * EXT_framebuffer_object lacks. */
static bool desktop_renders(const Target *target, const Format *format)
{
    static const Feature any_base = {.gl = 30, .extensions = {EXTENSION_ARB_framebuffer_object}};
    if (format->base == GL_STENCIL_INDEX)
        return true;
    /* The extension has renderbuffers of its format, which GL 3.0 did not take over. */
    if (format->set == FORMATS_SHARED_EXPONENT)
        return target_has_extension(target, EXTENSION_EXT_texture_shared_exponent);
    if (format->kind >= FORMAT_GENERIC || format->set == FORMATS_YCBCR)
        return false;
    bool legacy_base = format->base == GL_ALPHA || format->base == GL_LUMINANCE ||
                       format->base == GL_LUMINANCE_ALPHA || format->base == GL_INTENSITY;
    return format_is_texture(target, format) && (!legacy_base || target_has(target, &any_base));
}

bool format_is_renderbuffer(const Target *target, const Format *format)
{
    if (target->es)
        return target_has(target, &supports[format->set].es_renderbuffer);
    /* Of the sRGB formats, the extensions that add them give renderbuffers only the sized RGB and RGBA ones.
     */
    bool texture_only = format->srgb && format->set != FORMATS_SRGB8 && format->set != FORMATS_SRGB8_ALPHA8;
    return format->set != FORMATS_COMPONENT_COUNT && !texture_only && desktop_renders(target, format);
}

static bool renders(const Target *target, const Format *format)
{
    if (!target->es)
        return desktop_renders(target, format);
    switch (format->set) {
    case FORMATS_UNSIZED_RGB: /* ES 3.2 §9.4 */
    case FORMATS_RGBA8:       /* what those come to, which ES 2.0 §4.4.5 leaves to the driver */
    case FORMATS_UNSIZED_BGRA:
    case FORMATS_BGRA8:
    case FORMATS_UNSIZED_DEPTH: /* OES_depth_texture */
    case FORMATS_UNSIZED_DEPTH_STENCIL:
    case FORMATS_DEPTH24:
    case FORMATS_DEPTH24_STENCIL8:
        return true;
    default:
        return format_is_renderbuffer(target, format);
    }
}

bool format_is_color_renderable(const Target *target, const Format *format)
{
    return format_is_color(format) && renders(target, format);
}

bool format_is_depth_renderable(const Target *target, const Format *format)
{
    return format_has_depth(format) && renders(target, format);
}

bool format_is_stencil_renderable(const Target *target, const Format *format)
{
    return format_has_stencil(format) && renders(target, format);
}

/* GL 4.6 compatibility table 8.24; ES 3.2 table 8.18. */
bool format_is_buffer_texture(const Target *target, const Format *format)
{
    static const Feature three_channels = {
        .gl = 40, .es = 31, .extensions = {EXTENSION_ARB_texture_buffer_object_rgb32}};
    int bits = format->red ? format->red : format->alpha;
    if (format->kind != FORMAT_SIZED || !format_is_color(format) || format->srgb ||
        format->number == NUMBER_SNORM || format->set == FORMATS_BGRA8 ||
        (bits != 8 && bits != 16 && bits != 32) || !format_is_texture(target, format))
        return false;
    if (format->base == GL_RGB)
        return bits == 32 && target_has(target, &three_channels);
    return !target->es || format->base == GL_RED || format->base == GL_RG || format->base == GL_RGBA;
}

bool format_is_filterable(const Target *target, const Format *format)
{
    const Feature *filter = supports[format->set].es_filter;
    return format->number < NUMBER_INT && (!target->es || !filter || target_has(target, filter));
}

const Format *effective_format(const Target *target, const Image *image)
{
    if (!target->es || !image->format || image->format->kind != FORMAT_UNSIZED)
        return image->format;
    const Format *sized = es_effective_format(image->internal_format, image->type);
    return sized ? sized : image->format;
}

bool format_may_be_unlisted(const Target *target, GLenum internal_format)
{
    return !format_find(internal_format) && !pixel_type_size(internal_format) &&
           internal_format != GL_ABGR_EXT && is_extension_enum(target, internal_format);
}

/* The tables of desktop GL lack ETC2 and ASTC, to which ARB_internalformat_query2 gives classes all the same.
 */
Answer format_has_class(const Target *target, const Format *format)
{
    if (format->kind == FORMAT_GENERIC ||
        (!target->es && (format->set == FORMATS_ETC2 || format->set == FORMATS_ASTC)))
        return ANSWER_UNKNOWN;
    return format->view_class ? ANSWER_YES : ANSWER_NO;
}

Answer formats_share_class(const Target *target, const Format *first, const Format *second)
{
    if (first == second)
        return ANSWER_YES;
    return first->view_class == second->view_class && first->view_class ? format_has_class(target, first)
                                                                        : ANSWER_NO;
}
