#include "validators/format/pixel_format.h"
#include "validators/porting/advice.h"

/* Who has an enum. Where ES reads the framebuffer with other ones than it takes for textures, `read` adds
 * them. */
typedef struct PixelEnum {
    GLenum value;
    Feature feature, read;
} PixelEnum;

static const PixelEnum formats[] = {
#define WITH(...) .extensions = {__VA_ARGS__}
#define E(name) EXTENSION_##name
#define FORMAT(name, ...) {GL_##name, .feature = __VA_ARGS__},
#define TYPE(...)
#include "validators/format/pixel_format.def"
#undef FORMAT
#undef TYPE
    {0},
};

static const PixelEnum types[] = {
#define FORMAT(...)
#define TYPE(name, ...) {GL_##name, .feature = __VA_ARGS__},
#include "validators/format/pixel_format.def"
    {0},
};

static const char *const use_names[] = {
    [PIXELS_TO_TEXTURE] = "for a texture's pixels",
    [PIXELS_FROM_TEXTURE] = "for reading a texture",
    [PIXELS_TO_FRAMEBUFFER] = "for drawing pixels",
    [PIXELS_FROM_FRAMEBUFFER] = "for reading pixels",
};

static const PixelEnum *find(const PixelEnum *row, GLenum value)
{
    while (row->value && row->value != value)
        row++;
    return row->value ? row : NULL;
}

static bool has_enum(const Check *check, PixelUse use, const PixelEnum *row)
{
    bool framebuffer = use == PIXELS_TO_FRAMEBUFFER || use == PIXELS_FROM_FRAMEBUFFER;
    return row && (has(check, &row->feature) || (framebuffer && has(check, &row->read)));
}

bool pixel_format_is_integer(GLenum format)
{
    return format == GL_RG_INTEGER || (format >= GL_RED_INTEGER && format <= GL_LUMINANCE_ALPHA_INTEGER_EXT);
}

/* GL 4.6 compatibility table 8.10. Returns the formats that a packed type needs, or null when `format` is
 * one. */
static const char *packing_needs(const Check *check, GLenum format, GLenum type)
{
    static const Feature packed_integers = {
        .gl = 33, .es = 30, .extensions = {EXTENSION_ARB_texture_rgb10_a2ui}};
    bool integer = pixel_format_is_integer(format) && has(check, &packed_integers);
    switch (type) {
    case GL_UNSIGNED_INT_24_8:
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV:
        return format == GL_DEPTH_STENCIL ? NULL : "GL_DEPTH_STENCIL";
    case GL_UNSIGNED_INT_10F_11F_11F_REV:
    case GL_UNSIGNED_INT_5_9_9_9_REV:
        return format == GL_RGB ? NULL : "GL_RGB";
    case GL_UNSIGNED_SHORT_8_8_MESA:
    case GL_UNSIGNED_SHORT_8_8_REV_MESA:
        return format == GL_YCBCR_MESA ? NULL : "GL_YCBCR_MESA";
    case GL_UNSIGNED_INT_2_10_10_10_REV:
        if (format == GL_RGB &&
            target_has_extension(check->target, EXTENSION_EXT_texture_type_2_10_10_10_REV))
            return NULL;
        break;
    default:
        break;
    }
    int components = pixel_type_components(type);
    if (components == 3 && format != GL_RGB && !(integer && format == GL_RGB_INTEGER))
        return "GL_RGB";
    if (components == 4 &&
        (pixel_format_components(format) != 4 || (pixel_format_is_integer(format) && !integer)))
        return "a format of four components, such as GL_RGBA";
    return NULL;
}

/* Returns the types that a format needs, or null when `type` is one. GL 4.6 compatibility §8.4.4. */
static const char *format_needs(GLenum format, GLenum type)
{
    if (format == GL_DEPTH_STENCIL && pixel_type_components(type) != 2)
        return "a type that packs depth and stencil, such as GL_UNSIGNED_INT_24_8";
    if (format == GL_YCBCR_MESA && pixel_type_components(type) != 2)
        return "GL_UNSIGNED_SHORT_8_8_MESA or its reverse";
    if (pixel_format_is_integer(format) &&
        (type == GL_FLOAT || type == GL_HALF_FLOAT || type == GL_HALF_FLOAT_OES))
        return "an integer type";
    return NULL;
}

static bool check_pair(Check *check, GLenum format, GLenum type)
{
    const char *formats_needed = packing_needs(check, format, type);
    const char *types_needed = format_needs(format, type);
    bool bitmap = type == GL_BITMAP && format != GL_COLOR_INDEX && format != GL_STENCIL_INDEX;
    if (bitmap || formats_needed) {
        report(check, RULE_IMAGE_PIXEL_PAIR, "type %s needs %s, but format is %s", enum_text(type).text,
               bitmap ? "GL_COLOR_INDEX or GL_STENCIL_INDEX" : formats_needed, enum_text(format).text);
        if (!types_needed)
            name_codes(check, bitmap ? INVALID_ENUM : INVALID_OPERATION);
    } else if (types_needed) {
        report(check, RULE_IMAGE_PIXEL_PAIR, "format %s needs %s, but type is %s", enum_text(format).text,
               types_needed, enum_text(type).text);
    }
    return !bitmap && !formats_needed && !types_needed;
}

/* An enum of an extension that the tables lack is for the driver to judge. */
static bool is_unlisted(Check *check, GLenum value)
{
    if (find(formats, value) || find(types, value) || format_find(value) ||
        !is_extension_enum(check->target, value))
        return false;
    doubt(check);
    return true;
}

static void report_enum(Check *check, RuleId rule, PixelUse use, GLenum value)
{
    if (is_unlisted(check, value))
        return;
    if (violate(check, rule)) {
        word(check, "%s %s is not one that %s has %s", rule == RULE_IMAGE_PIXEL_TYPE ? "type" : "format",
             enum_text(value).text, check->target->name, use_names[use]);
        advise_enum(check, value);
    }
    /* ES 3.0 §3.8.3 and §4.3.2 also refuse it as a combination that is not listed. */
    if (!check->target->es)
        name_codes(check, INVALID_ENUM);
}

bool check_pixel_format(Check *check, PixelUse use, GLenum format, GLenum type)
{
    /* GL 4.6 compatibility §8.11.4: a texture holds no colour indices. */
    bool has_format = has_enum(check, use, find(formats, format)) &&
                      !(use == PIXELS_FROM_TEXTURE && format == GL_COLOR_INDEX);
    bool has_type = has_enum(check, use, find(types, type));
    if (has_format && has_type)
        return check_pair(check, format, type);
    if (!has_format)
        report_enum(check, RULE_IMAGE_PIXEL_FORMAT, use, format);
    if (!has_type)
        report_enum(check, RULE_IMAGE_PIXEL_TYPE, use, type);
    /* A packed type fails with whatever is not in its row of the table, be that a format or not. */
    if (has_type && !is_unlisted(check, format) && pixel_type_components(type))
        check_pair(check, format, type);
    return false;
}
