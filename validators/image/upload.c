/* glTexImage* and glTexSubImage*. GL 4.6 §8.5 and §8.6. */
#include "validators/format/pixel_format.h"
#include "validators/image/calls.h"
#include "validators/image/conversion.h"
#include "validators/pixel/transfer.h"
#include "validators/texture/completeness.h"

/* `next` is the position of `format`, which `type` and the pointer follow. */
static void check_pixels(Check *check, const Destination *to, const Region *region, int next)
{
    if (!to->proxy)
        check_transfer(check, &(Transfer){.object = to->texture,
                                          .optional = to->use == USE_IMAGE,
                                          .pointer = next + 2,
                                          .dimensions = to->dimensions,
                                          .width = region->width,
                                          .height = region->height,
                                          .depth = region->depth,
                                          .format = arg_uint(check, next),
                                          .type = arg_uint(check, next + 1)});
}

/* ANGLE_depth_texture and WEBGL_depth_texture, "Errors": their textures can only be drawn into. */
static void check_depth_upload(Check *check, const Destination *to, GLenum format, bool has_pixels)
{
    static const Feature loadable_depth = {.gl = 10, .es = 30, .extensions = {EXTENSION_OES_depth_texture}};
    if ((format != GL_DEPTH_COMPONENT && format != GL_DEPTH_STENCIL) || has(check, &loadable_depth))
        return;
    if (has_pixels)
        report(check, RULE_IMAGE_DEPTH_UPLOAD, "%s does not load pixels into a %s texture",
               check->target->name, enum_text(format).text);
    else if (to->level > 0)
        report(check, RULE_IMAGE_DEPTH_UPLOAD, "level is %d, but on %s a %s texture has only level 0",
               to->level, check->target->name, enum_text(format).text);
    else
        return;
    mention(check, to->texture);
}

static Region whole(const Image *image)
{
    return (Region){.width = image->width, .height = image->height, .depth = image->depth};
}

static void check_image(Check *check)
{
    Destination to;
    bool addressed = check_destination(check, USE_IMAGE, &to);
    int next = to.next;
    Image image = read_image(check, to.dimensions, &next);
    GLenum format = arg_uint(check, next);
    image.type = arg_uint(check, next + 1);

    const Format *internal = addressed ? check_definition(check, &to, &image) : NULL;
    if (!check_pixel_format(check, PIXELS_TO_TEXTURE, format, image.type))
        return;
    if (internal)
        check_upload_format(check, &to, internal, NULL, format, image.type);
    check_depth_upload(check, &to, format, check->args[next + 2].u);
    Region region = whole(&image);
    check_pixels(check, &to, &region, next);
    if (addressed)
        check_definition_habits(check, &to, &image);
}

static void compile_image(Check *check)
{
    Destination to = destination_of(check, USE_IMAGE);
    Image image = read_image(check, to.dimensions, &to.next);
    Region region = whole(&image);
    check_pixels(check, &to, &region, to.next);
}

static void apply_image(Check *check)
{
    Destination to;
    if (!find_destination(check, USE_IMAGE, &to))
        return;
    Image image = read_image(check, to.dimensions, &to.next);
    image.type = arg_uint(check, to.next + 1);
    define_image(check, &to, image);
}

static void check_sub_image(Check *check)
{
    Destination to;
    bool addressed = check_destination(check, USE_SUB_IMAGE, &to);
    int next = to.next;
    Region region = read_region(check, to.dimensions, &next);
    GLenum format = arg_uint(check, next);
    GLenum type = arg_uint(check, next + 1);

    const Image *image = addressed ? check_region(check, &to, &region) : NULL;
    if (!check_pixel_format(check, PIXELS_TO_TEXTURE, format, type))
        return;
    if (image && image->format && !check_upload_format(check, &to, image->format, image, format, type))
        note_texture_image(check, to.texture, to.face, to.level);
    check_depth_upload(check, &to, format, true);
    check_pixels(check, &to, &region, next);
}

static void compile_sub_image(Check *check)
{
    Destination to = destination_of(check, USE_SUB_IMAGE);
    Region region = read_region(check, to.dimensions, &to.next);
    check_pixels(check, &to, &region, to.next);
}

const Handler image_upload_handlers[] = {
    {FN_glTexImage1D, check_image, apply_image, 1, compile_image},
    {FN_glTexImage2D, check_image, apply_image, 2, compile_image},
    {FN_glTexImage3D, check_image, apply_image, 3, compile_image},
    {FN_glTexImage3DOES, check_image, apply_image, 3, compile_image},
    {FN_glTextureImage1DEXT, check_image, apply_image, 1 | BY_NAME_EXT, compile_image},
    {FN_glTextureImage2DEXT, check_image, apply_image, 2 | BY_NAME_EXT, compile_image},
    {FN_glTextureImage3DEXT, check_image, apply_image, 3 | BY_NAME_EXT, compile_image},
    {FN_glMultiTexImage1DEXT, check_image, apply_image, 1 | BY_UNIT_EXT, compile_image},
    {FN_glMultiTexImage2DEXT, check_image, apply_image, 2 | BY_UNIT_EXT, compile_image},
    {FN_glMultiTexImage3DEXT, check_image, apply_image, 3 | BY_UNIT_EXT, compile_image},
    {FN_glTexSubImage1D, check_sub_image, apply_sub_image, 1, compile_sub_image},
    {FN_glTexSubImage2D, check_sub_image, apply_sub_image, 2, compile_sub_image},
    {FN_glTexSubImage3D, check_sub_image, apply_sub_image, 3, compile_sub_image},
    {FN_glTexSubImage3DOES, check_sub_image, apply_sub_image, 3, compile_sub_image},
    {FN_glTextureSubImage1D, check_sub_image, apply_sub_image, 1 | BY_NAME, compile_sub_image},
    {FN_glTextureSubImage2D, check_sub_image, apply_sub_image, 2 | BY_NAME, compile_sub_image},
    {FN_glTextureSubImage3D, check_sub_image, apply_sub_image, 3 | BY_NAME, compile_sub_image},
    {FN_glTextureSubImage1DEXT, check_sub_image, apply_sub_image, 1 | BY_NAME_EXT, compile_sub_image},
    {FN_glTextureSubImage2DEXT, check_sub_image, apply_sub_image, 2 | BY_NAME_EXT, compile_sub_image},
    {FN_glTextureSubImage3DEXT, check_sub_image, apply_sub_image, 3 | BY_NAME_EXT, compile_sub_image},
    {FN_glMultiTexSubImage1DEXT, check_sub_image, apply_sub_image, 1 | BY_UNIT_EXT, compile_sub_image},
    {FN_glMultiTexSubImage2DEXT, check_sub_image, apply_sub_image, 2 | BY_UNIT_EXT, compile_sub_image},
    {FN_glMultiTexSubImage3DEXT, check_sub_image, apply_sub_image, 3 | BY_UNIT_EXT, compile_sub_image},
    END_OF_HANDLERS,
};
