/* glClearTexImage, glInvalidateTexImage and their partial forms. GL 4.6 compatibility §8.20 and §8.21. */
#include "validators/format/pixel_format.h"
#include "validators/image/calls.h"
#include "validators/image/conversion.h"
#include "validators/texture/completeness.h"

static bool is_known(Check *check, const Texture *texture)
{
    if (texture->opaque)
        doubt(check);
    return !texture->opaque;
}

static void check_part(Check *check, const Destination *to, const Region *region)
{
    Region bounds = image_bounds(to->shape, texture_image(to->texture, 0, to->level), true);
    check_region_sizes(check, &sub_image_names, region);
    if (!check_region_bounds(check, &sub_image_names, region, &bounds)) {
        mention(check, to->texture);
        note_texture_image(check, to->texture, 0, to->level);
    }
}

/* Returns the image, or null when there is none that can be cleared. */
static const Image *check_clearable(Check *check, Destination to)
{
    if (to.shape->kind == TEXTURE_BUFFER) {
        report(check, RULE_IMAGE_EDIT_STORAGE, "texture %u is a buffer texture, which cannot be cleared",
               to.texture->object.name);
        mention(check, to.texture);
        return NULL;
    }
    for (int face = 0; face < to.shape->faces; face++) {
        if (!texture_image(to.texture, face, to.level)->defined) {
            to.target = to.shape->faces > 1 ? (GLenum)(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face) : to.target;
            report_undefined(check, &to);
            return NULL;
        }
    }
    const Image *image = texture_image(to.texture, 0, to.level);
    if (!image->format || image->format->kind == FORMAT_GENERIC) {
        doubt(check);
    } else if (format_is_compressed(image->format)) {
        report(check, RULE_IMAGE_EDIT_STORAGE,
               "the image is in the compressed format %s, which cannot be cleared",
               enum_text(image->internal_format).text);
        mention(check, to.texture);
        note_texture_image(check, to.texture, 0, to.level);
    }
    return image;
}

static void check_clear(Check *check)
{
    Destination to;
    if (!check_destination(check, USE_EDIT, &to) || !is_known(check, to.texture))
        return;
    const Image *image = check_clearable(check, to);
    if (has_arg(check, ARG_xoffset)) {
        Region region = read_region(check);
        if (image)
            check_part(check, &to, &region);
    }
    GLenum format = arg_uint(check, ARG_format);
    if (check_pixel_format(check, PIXELS_TO_TEXTURE, format, arg_uint(check, ARG_type)) && image &&
        image->format && !check_pixel_kind(check, &to, image->format, format))
        note_texture_image(check, to.texture, 0, to.level);
}

static void check_invalidate(Check *check)
{
    Destination to;
    if (!check_destination(check, USE_EDIT, &to) || !has_arg(check, ARG_xoffset) ||
        !level_is_legal(check, &to) || !is_known(check, to.texture) || to.shape->kind == TEXTURE_BUFFER)
        return;
    Region region = read_region(check);
    /* ARB_invalidate_subdata gives an undefined image no bounds. */
    if (texture_image(to.texture, 0, to.level)->defined)
        check_part(check, &to, &region);
}

const Handler image_edit_handlers[] = {
    {FOR(FN_glClearTexImage, FN_glClearTexSubImage), check_clear},
    {FOR(FN_glInvalidateTexImage, FN_glInvalidateTexSubImage), check_invalidate},
    {0},
};
