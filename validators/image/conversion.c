#include "validators/image/conversion.h"

#include "validators/format/es_pixels.h"
#include "validators/format/pixel_format.h"
#include "validators/format/support.h"

typedef enum Kind { KIND_COLOR, KIND_INTEGER, KIND_DEPTH, KIND_STENCIL, KIND_DEPTH_STENCIL, KIND_YCBCR } Kind;

static const struct {
    const char *name;
    GLenum usual_format;
} kinds[] = {
    [KIND_COLOR] = {"non-integer colour", GL_RGBA},
    [KIND_INTEGER] = {"integer colour", GL_RGBA_INTEGER},
    [KIND_DEPTH] = {"depth", GL_DEPTH_COMPONENT},
    [KIND_STENCIL] = {"stencil", GL_STENCIL_INDEX},
    [KIND_DEPTH_STENCIL] = {"depth and stencil", GL_DEPTH_STENCIL},
    [KIND_YCBCR] = {"YCbCr", GL_YCBCR_MESA},
};

static Kind kind_of(GLenum base, bool integer)
{
    for (Kind kind = KIND_DEPTH; kind < COUNT_OF(kinds); kind++)
        if (base == kinds[kind].usual_format)
            return kind;
    return integer ? KIND_INTEGER : KIND_COLOR;
}

/* GL 4.6 compatibility §8.5.3 for uploads, §8.11.4 for reads and §8.21 for clears. */
static bool kinds_suit(ImageUse use, Kind image, Kind pixels)
{
    if (image == pixels || use == USE_EDIT)
        return image == pixels;
    if (use == USE_READ)
        return image == KIND_DEPTH_STENCIL ? pixels == KIND_DEPTH || pixels == KIND_STENCIL
                                           : image == KIND_YCBCR && pixels == KIND_COLOR;
    return (image == KIND_DEPTH && pixels == KIND_DEPTH_STENCIL) ||
           (image == KIND_DEPTH_STENCIL && pixels == KIND_DEPTH);
}

bool check_pixel_kind(Check *check, const Destination *destination, const Format *internal, GLenum format)
{
    Kind image = kind_of(internal->base, format_is_integer(internal));
    Kind pixels = kind_of(format, pixel_format_is_integer(format));
    if (kinds_suit(destination->use, image, pixels))
        return true;
    report(check, RULE_IMAGE_PIXEL_MISMATCH, "format %s is for %s, but an image in %s holds %s",
           enum_text(format).text, kinds[pixels].name, enum_text(internal->internal_format).text,
           kinds[image].name);
    /* MESA_ycbcr_texture has a code of its own. */
    if (image != KIND_YCBCR && pixels != KIND_YCBCR)
        name_codes(check, INVALID_OPERATION);
    mention(check, destination->texture);
    GLenum usual = kinds[image].usual_format;
    if (image == KIND_INTEGER && internal->base != GL_RGBA)
        advise(check, "pass a format whose name ends in _INTEGER");
    else
        advise(check, "pass a format such as %s", enum_text(usual).text);
    return false;
}

static bool es_converts(const Check *check, const Format *internal, const Image *existing, GLenum format,
                        GLenum type)
{
    /* WebGL 1.0 §5.14.8. An image that a copy defined has no type, and takes any. */
    if (existing && check->target->webgl == 1 && existing->type && type != existing->type)
        return false;
    /* OES_texture_half_float has its own value for the type, and only for unsized formats. */
    if (!existing && type == GL_HALF_FLOAT_OES && internal->kind == FORMAT_SIZED)
        return false;
    if (es_accepts_pixels(check->target, internal, format, type))
        return true;
    /* ES 3.2 §8.5: an unsized image counts as its effective format. */
    return existing && check->target->version >= 30 &&
           es_accepts_pixels(check->target, effective_format(check->target, existing), format, type);
}

/* ES 2.0 §3.7.1; ES 3.2 §8.5. */
static bool check_conversion(Check *check, const Destination *destination, const Format *internal,
                             const Image *existing, GLenum format, GLenum type)
{
    if (es_converts(check, internal, existing, format, type))
        return true;
    report(check, RULE_IMAGE_PIXEL_CONVERSION, "%s does not convert pixels of format %s and type %s to %s%s",
           check->target->name, enum_text(format).text, enum_text(type).text,
           existing ? "this image in " : "", enum_text(internal->internal_format).text);
    mention(check, destination->texture);
    GLenum usual_format = 0;
    GLenum usual_type = 0;
    if (es_usual_pixels(internal, &usual_format, &usual_type))
        advise(check,
               "pass pixels of format %s and type %s, or choose the internal format that matches these",
               enum_text(usual_format).text,
               enum_text(existing && existing->type ? existing->type : usual_type).text);
    return false;
}

bool check_upload_format(Check *check, const Destination *destination, const Format *internal,
                         const Image *existing, GLenum format, GLenum type)
{
    if (!check_pixel_kind(check, destination, internal, format))
        return false;
    /* An image in a format that the target lacks had its finding when it was defined. */
    if (!check->target->es ||
        (format_is_compressed(internal) && !format_is_compressible(check->target, internal)) ||
        (existing && !format_is_texture(check->target, internal) &&
         !format_is_storage(check->target, internal)))
        return true;
    return check_conversion(check, destination, internal, existing, format, type);
}
