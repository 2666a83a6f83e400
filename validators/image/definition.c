/* The rules that every call which defines an image shares, and its effect on the shadow state. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/habit.h"
#include "validators/image/calls.h"
#include "validators/image/size.h"
#include "validators/texture/completeness.h"

/* An image that is defined alike in this many frames will go on being so. */
enum { HABIT_FRAMES = 3 };

static bool takes_format(const Target *target, ImageUse use, const Format *format)
{
    switch (use) {
    case USE_COPY:
        return format_is_copy_destination(target, format);
    case USE_COMPRESSED:
        return format_is_compressed(format) && format_is_texture(target, format);
    case USE_STORAGE:
        return format_is_storage(target, format);
    case USE_MULTISAMPLE:
        return format_is_texture(target, format) && format_is_renderbuffer(target, format);
    default:
        return format_is_texture(target, format);
    }
}

/* Why a format that the target has is not one for this call, or null when it has no such format. */
static const char *refusal(const Target *target, ImageUse use, const Format *format)
{
    if (!format || !format_is_texture(target, format))
        return NULL;
    switch (use) {
    case USE_COPY:
        return "is not one that can be copied into";
    case USE_COMPRESSED:
        return "is not a specific compressed format";
    case USE_STORAGE:
        return "is not a sized format, which immutable storage needs";
    case USE_MULTISAMPLE:
        return format->kind == FORMAT_UNSIZED && format_is_renderbuffer(target, format)
                   ? "is not a sized format, which immutable storage needs"
                   : "is not one that can be rendered to";
    default:
        return NULL;
    }
}

static void advise_format(Check *check, ImageUse use, const Format *format)
{
    if (!format || !format_is_color(format))
        return;
    bool two = format_channels(format) == (CHANNEL_RED | CHANNEL_ALPHA);
    if (check->target->core &&
        (two || format->base == GL_LUMINANCE || format->base == GL_ALPHA || format->base == GL_INTENSITY))
        advise(check, "use %s, and GL_TEXTURE_SWIZZLE_RGBA to put its channels where %s had them",
               two ? "GL_RG8" : "GL_R8", enum_text(format->base).text);
    else if (use == USE_STORAGE && format->set == FORMATS_UNSIZED_RGB)
        advise(check, "use %s8", enum_text(format->base).text);
    else if ((use == USE_IMAGE || use == USE_COPY) && !format_is_compressed(format) &&
             (format->base == GL_RGB || format->base == GL_RGBA))
        advise(check, "use %s, which every target has", enum_text(format->base).text);
}

/* GL 4.6 compatibility §8.5, §8.7, §8.8 and §8.19. The specifications and their reference pages differ on the
 * code. */
const Format *check_internal_format(Check *check, const Destination *destination, GLenum internal_format)
{
    const Format *format = format_find(internal_format);
    ImageUse use = destination->use;
    bool sized_only = use == USE_MULTISAMPLE && check->variant == IMMUTABLE;
    if (format && takes_format(check->target, use, format) &&
        (!sized_only || format_is_storage(check->target, format)))
        return format;
    if (format_may_be_unlisted(check->target, internal_format) ||
        format_was_drivers_choice(check, internal_format)) {
        doubt(check);
        return NULL;
    }
    const char *reason = refusal(check->target, use, format);
    if (reason)
        report(check, RULE_IMAGE_INTERNAL_FORMAT, "internalformat %s %s", enum_text(internal_format).text,
               reason);
    else
        report(check, RULE_IMAGE_INTERNAL_FORMAT, "internalformat %s is not one that %s has for textures",
               enum_text(internal_format).text, check->target->name);
    /* ES 3.0 §3.8.3: no combination with a format and type is listed for it, either. */
    if (use != USE_IMAGE || !check->target->es)
        name_codes(check, INVALID_ENUM | INVALID_VALUE);
    mention(check, destination->texture);
    advise_format(check, use, format);
    return NULL;
}

/* GL 4.6 compatibility §8.5; ES 3.2 §8.5; OES_depth_texture. */
static void check_depth_target(Check *check, const Destination *destination, const Format *format)
{
    static const Feature depth_cubes = {
        .gl = 30, .es = 30, .extensions = {EXTENSION_EXT_gpu_shader4, EXTENSION_OES_depth_texture_cube_map}};
    const TextureTarget *shape = destination->shape;
    if (shape->kind != TEXTURE_3D && (!shape->cube || has(check, &depth_cubes)))
        return;
    report(check, RULE_IMAGE_FORMAT_TARGET, "a %s cannot have the %s format %s on %s",
           enum_text(shape->name).text, format_has_depth(format) ? "depth" : "stencil",
           enum_text(format->internal_format).text, check->target->name);
    name_codes(check, INVALID_OPERATION);
    mention(check, destination->texture);
}

/* GL 4.6 compatibility §8.7; ES 3.2 table 8.17, and each format's extension. */
static bool compresses(const Check *check, const TextureTarget *shape, const Format *format)
{
    static const Feature astc_slices = {.extensions = {EXTENSION_KHR_texture_compression_astc_hdr,
                                                       EXTENSION_KHR_texture_compression_astc_sliced_3d,
                                                       EXTENSION_OES_texture_compression_astc}};
    static const Feature s3tc_volumes = {.extensions = {EXTENSION_NV_texture_compression_vtc}};
    switch (shape->kind) {
    case TEXTURE_2D:
    case TEXTURE_CUBE_MAP:
        return true;
    case TEXTURE_2D_ARRAY:
    case TEXTURE_CUBE_MAP_ARRAY:
        return format->kind != FORMAT_PALETTED;
    case TEXTURE_3D:
        return format->set == FORMATS_BPTC || (format->set == FORMATS_ASTC && has(check, &astc_slices)) ||
               (format->set >= FORMATS_DXT1 && format->set <= FORMATS_S3TC_SRGB && has(check, &s3tc_volumes));
    default:
        return false;
    }
}

void check_compressed_target(Check *check, const Destination *destination, const Format *format)
{
    if (compresses(check, destination->shape, format))
        return;
    report(check, RULE_IMAGE_FORMAT_TARGET, "a %s cannot have the compressed format %s on %s",
           enum_text(destination->shape->name).text, enum_text(format->internal_format).text,
           check->target->name);
    mention(check, destination->texture);
}

bool check_compressible(Check *check, const Destination *destination, const Format *format)
{
    if (format_is_compressible(check->target, format))
        return true;
    report(check, RULE_IMAGE_NOT_COMPRESSIBLE, "%s does not compress pixels into %s", check->target->name,
           enum_text(format->internal_format).text);
    /* To ES it is also a format that the tables for glTexImage* lack. */
    if (!check->target->es)
        name_codes(check, INVALID_OPERATION);
    mention(check, destination->texture);
    return false;
}

static void check_compressed(Check *check, const Destination *destination, const Format *format,
                             int32_t border)
{
    check_compressed_target(check, destination, format);
    if (destination->use == USE_IMAGE || destination->use == USE_COPY)
        check_compressible(check, destination, format);
    if (border && !check->target->es) {
        report(check, RULE_IMAGE_COMPRESSED_BORDER, "border is %d, but an image in %s has none", border,
               enum_text(format->internal_format).text);
        mention(check, destination->texture);
    }
}

/* MESA_ycbcr_texture. */
static void check_ycbcr(Check *check, const Destination *destination, int32_t border)
{
    if (destination->shape->kind != TEXTURE_2D && destination->shape->kind != TEXTURE_RECTANGLE)
        report(check, RULE_IMAGE_FORMAT_TARGET, "a %s cannot have the format GL_YCBCR_MESA",
               enum_text(destination->shape->name).text);
    if (border)
        report(check, RULE_IMAGE_BORDER, "border is %d, but an image in GL_YCBCR_MESA has none", border);
}

/* GL 4.6 compatibility §8.19.1. */
static void check_mutable(Check *check, const Destination *destination)
{
    const Texture *texture = destination->texture;
    if (!texture || !texture->immutable)
        return;
    report(check, RULE_IMAGE_IMMUTABLE,
           "texture %u has immutable storage, so its images cannot be defined again", texture->object.name);
    mention(check, texture);
    note(check, "its storage was fixed at call %" PRIu64, texture->immutable_at);
    if (destination->use == USE_COPY || destination->use == USE_IMAGE)
        advise(check, "write into the storage with gl%sTexSubImage%dD, or make a new texture",
               destination->use == USE_COPY ? "Copy" : "", destination->dimensions);
}

const Format *check_definition(Check *check, const Destination *destination, const Image *image)
{
    check_image_size(check, destination, image);
    const Format *format = check_internal_format(check, destination, image->internal_format);
    if (format && !format_is_color(format))
        check_depth_target(check, destination, format);
    else if (format && format_is_compressed(format))
        check_compressed(check, destination, format, image->border);
    else if (format && format->set == FORMATS_YCBCR)
        check_ycbcr(check, destination, image->border);
    check_mutable(check, destination);
    return format;
}

/* In how many close frames the image will have been defined again, unchanged in size and format. */
static uint32_t respecified(const Check *check, const Destination *destination, const Image *image)
{
    const Image *old = texture_image(destination->texture, destination->face, destination->level);
    if (!old->defined || old->internal_format != image->internal_format || old->width != image->width ||
        old->height != image->height || old->depth != image->depth || old->border != image->border ||
        old->samples != image->samples || (check->context->live.es && old->type != image->type))
        return 0;
    uint64_t frames = current_frame(check) - old->defined_in_frame;
    return frames > HABIT_GAP ? 0 : old->respecified + (frames && old->respecified < HABIT_FRAMES);
}

static void check_respecified(Check *check, const Destination *destination, const Image *image)
{
    if (respecified(check, destination, image) + 1 < HABIT_FRAMES)
        return;
    report(check, RULE_IMAGE_RESPECIFIED, "level %d is defined as %s %s again, frame after frame",
           destination->level, size_text(destination->shape->dimensions, image).text,
           enum_text(image->internal_format).text);
    mention(check, destination->texture);
    note_texture_image(check, destination->texture, destination->face, destination->level);
    if (destination->use == USE_MULTISAMPLE)
        advise(check, "define the image once, and again only when its size changes");
    else
        advise(check, "define the image once, then update it with gl%sTexSubImage%dD",
               destination->use == USE_COPY         ? "Copy"
               : destination->use == USE_COMPRESSED ? "Compressed"
                                                    : "",
               destination->dimensions);
}

static void check_named(Check *check, const Destination *destination, const Image *image)
{
    const Context *context = check->context;
    if (destination->texture->object.name ||
        !(context->texture.named_at || context->shared->names[OBJECT_TEXTURE].names))
        return;
    report(check, RULE_IMAGE_DEFAULT_TEXTURE,
           "a %s image lands in texture 0, although the program names its other textures",
           size_text(destination->shape->dimensions, image).text);
    note_default_texture(check, destination);
}

void check_definition_habits(Check *check, const Destination *destination, const Image *image)
{
    if (!destination->texture || !image->width || !image->height || !image->depth || has_error(check))
        return;
    check_named(check, destination, image);
    check_respecified(check, destination, image);
}

void define_image(Check *check, const Destination *destination, Image image)
{
    /* An image from outside GL is level 0, and lasts until that is defined again. */
    if (!destination->level && destination->shape->faces == 1)
        destination->texture->opaque = false;
    image.defined = true;
    image.format = format_find(image.internal_format);
    image.respecified = respecified(check, destination, &image);
    texture_define_image(check, destination->texture, destination->face, destination->level, &image);
}
