/* glTexImage* and glTexSubImage*. GL 4.6 compatibility §8.5 and §8.6. */
#include "validators/format/pixel_format.h"
#include "validators/image/calls.h"
#include "validators/image/conversion.h"
#include "validators/pixel/transfer.h"
#include "validators/texture/completeness.h"

static void check_pixels(Check *check, const Destination *to)
{
    Region region = read_region(check);
    if (!to->proxy)
        check_transfer(check, &(Transfer){.object = to->texture,
                                          .optional = check->does->effect == EFFECT_ALLOCATE,
                                          .dimensions = to->dimensions,
                                          .width = region.width,
                                          .height = region.height,
                                          .depth = region.depth,
                                          .format = arg_uint(check, ARG_format),
                                          .type = arg_uint(check, ARG_type)});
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

static void check_image(Check *check)
{
    Destination to;
    bool addressed = check_destination(check, USE_IMAGE, &to);
    Image image = read_image(check);
    GLenum format = arg_uint(check, ARG_format);

    const Format *internal = addressed ? check_definition(check, &to, &image) : NULL;
    if (!check_pixel_format(check, PIXELS_TO_TEXTURE, format, image.type))
        return;
    if (internal)
        check_upload_format(check, &to, internal, NULL, format, image.type);
    check_depth_upload(check, &to, format, arg(check, ARG_data).u);
    check_pixels(check, &to);
    if (addressed)
        check_definition_habits(check, &to, &image);
}

static void compile_image(Check *check)
{
    Destination to = destination_of(check, USE_IMAGE);
    check_pixels(check, &to);
}

static void apply_image(Check *check)
{
    Destination to;
    if (find_destination(check, USE_IMAGE, &to))
        define_image(check, &to, read_image(check));
}

static void check_sub_image(Check *check)
{
    Destination to;
    bool addressed = check_destination(check, USE_SUB_IMAGE, &to);
    Region region = read_region(check);
    GLenum format = arg_uint(check, ARG_format);
    GLenum type = arg_uint(check, ARG_type);

    const Image *image = addressed ? check_region(check, &to, &region) : NULL;
    if (!check_pixel_format(check, PIXELS_TO_TEXTURE, format, type))
        return;
    if (image && image->format && !check_upload_format(check, &to, image->format, image, format, type))
        note_texture_image(check, to.texture, to.face, to.level);
    check_depth_upload(check, &to, format, true);
    check_pixels(check, &to);
}

const Handler image_upload_handlers[] = {
    {FOR(FN_glTexImage1D, FN_glTexImage2D, FN_glTexImage3D, FN_glTexImage3DOES, FN_glTextureImage1DEXT,
         FN_glTextureImage2DEXT, FN_glTextureImage3DEXT, FN_glMultiTexImage1DEXT, FN_glMultiTexImage2DEXT,
         FN_glMultiTexImage3DEXT),
     check_image, apply_image, .compile = compile_image},
    {FOR(FN_glTexSubImage1D, FN_glTexSubImage2D, FN_glTexSubImage3D, FN_glTexSubImage3DOES,
         FN_glTextureSubImage1D, FN_glTextureSubImage2D, FN_glTextureSubImage3D, FN_glTextureSubImage1DEXT,
         FN_glTextureSubImage2DEXT, FN_glTextureSubImage3DEXT, FN_glMultiTexSubImage1DEXT,
         FN_glMultiTexSubImage2DEXT, FN_glMultiTexSubImage3DEXT),
     check_sub_image, apply_sub_image, .compile = compile_image},
    {0},
};
