/* glCompressedTexImage* and glCompressedTexSubImage*. GL 4.6 compatibility §8.7; ES 3.2 §8.7. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/image/block_store.h"
#include "validators/image/calls.h"
#include "validators/image/size.h"
#include "validators/pixel/transfer.h"
#include "validators/texture/completeness.h"

bool format_was_drivers_choice(const Check *check, GLenum internal_format)
{
    const Format *format = format_find(internal_format);
    return check->context->shared->read_generic_image && !check->target->es && !check->target->live &&
           has_arg(check, ARG_imageSize) && format && format_is_compressed(format) &&
           format_is_texture(&check->context->live, format);
}

static bool is_paletted(const Format *format)
{
    return format && format->kind == FORMAT_PALETTED;
}

/* ES 1.1 §3.7.4: after one palette come the indices of each level, from 0 to minus `level`. */
static int64_t paletted_size(const Format *format, const Destination *to, const Image *image)
{
    int64_t palette = format_image_size(format, 0, 0, 0);
    int64_t size = format_image_size(format, image->width, image->height, image->depth);
    for (int level = 1; level < MAX_LEVELS && -level >= to->level; level++) {
        Image reduced = image_reduced(to->shape, image, level);
        size = saturating_add(size, format_image_size(format, reduced.width, reduced.height, reduced.depth) -
                                        palette);
    }
    return size;
}

static void check_paletted_level(Check *check, const Destination *to, const Image *image)
{
    int last = log2_floor(image->width > image->height ? image->width : image->height);
    if (to->level > 0 || to->level < -last) {
        report(check, RULE_IMAGE_LEVEL, "level is %d, but for a paletted %s image it must be from -%d to 0",
               to->level, size_text(2, image).text, last);
        mention(check, to->texture);
        advise(check, "pass 0 for one level, -1 for two, and so on");
    }
}

/* `sizes` is an image, or a region of one. */
static void check_data_size(Check *check, const Destination *to, const Format *format, const Image *sizes,
                            GLsizei given)
{
    if (!format || sizes->width < 0 || sizes->height < 0 || sizes->depth < 0) {
        if (given < 0)
            report(check, RULE_IMAGE_COMPRESSED_SIZE, "imageSize %d is negative", given);
        return;
    }
    int64_t needed = is_paletted(format) && to->shape
                         ? paletted_size(format, to, sizes)
                         : format_image_size(format, sizes->width, sizes->height, sizes->depth);
    if (given == needed)
        return;
    report(check, RULE_IMAGE_COMPRESSED_SIZE, "imageSize is %d, but %s texels of %s take %" PRId64 " bytes",
           given, size_text(to->dimensions, sizes).text, enum_text(format->internal_format).text, needed);
    mention(check, to->texture);
    if (!is_paletted(format))
        advise(check, "count %d bytes for each block of %dx%d, and round each dimension up to whole blocks",
               format->bytes, format->block_width, format->block_height);
}

static void check_data(Check *check, const Destination *to)
{
    GLsizei size = arg_int(check, ARG_imageSize);
    if (size >= 0 && !to->proxy)
        check_transfer(
            check, &(Transfer){.object = to->texture, .dimensions = to->dimensions, .compressed_size = size});
}

static void compile_data(Check *check)
{
    Destination to = destination_of(check, USE_COMPRESSED);
    check_data(check, &to);
}

static void check_image(Check *check)
{
    Destination to;
    bool addressed = check_destination(check, USE_COMPRESSED, &to);
    Image image = read_image(check);
    if (addressed && is_paletted(format_find(image.internal_format)))
        check_paletted_level(check, &to, &image);
    const Format *format = addressed ? check_definition(check, &to, &image) : NULL;
    check_data_size(check, &to, format, &image, arg_int(check, ARG_imageSize));
    check_block_skips(check, &check->context->pixel.unpack, to.dimensions);
    check_data(check, &to);
    if (addressed)
        check_definition_habits(check, &to, &image);
}

static void apply_image(Check *check)
{
    Destination to;
    if (!find_destination(check, USE_COMPRESSED, &to))
        return;
    Image image = read_image(check);
    if (!is_paletted(format_find(image.internal_format))) {
        define_image(check, &to, image);
        return;
    }
    GLint last = to.level;
    for (to.level = 0; to.level < MAX_LEVELS && -to.level >= last; to.level++)
        define_image(check, &to, to.level ? image_reduced(to.shape, &image, to.level) : image);
}

static const Format *check_format(Check *check, GLenum name)
{
    const Format *format = format_find(name);
    if (format && format_is_compressed(format) && format_is_texture(check->target, format))
        return format;
    if (format_may_be_unlisted(check->target, name) || format_was_drivers_choice(check, name)) {
        doubt(check);
        return NULL;
    }
    report(check, RULE_IMAGE_INTERNAL_FORMAT, "format %s is not a specific compressed format that %s has",
           enum_text(name).text, check->target->name);
    /* Nor can it be the format of a compressed image. */
    name_codes(check, INVALID_ENUM | INVALID_OPERATION);
    return NULL;
}

static void check_same_format(Check *check, const Destination *to, const Image *image, GLenum format)
{
    /* The driver may have replaced a generic format by this very one. */
    if (image->internal_format == format || (image->format && image->format->kind == FORMAT_GENERIC))
        return;
    report(check, RULE_IMAGE_COMPRESSED_MISMATCH, "format is %s, but the image is in %s",
           enum_text(format).text, enum_text(image->internal_format).text);
    mention(check, to->texture);
    note_texture_image(check, to->texture, to->face, to->level);
}

static void check_sub_image(Check *check)
{
    Destination to;
    bool addressed = check_destination(check, USE_COMPRESSED_SUB_IMAGE, &to);
    Region region = read_region(check);
    const Format *format = check_format(check, arg_uint(check, ARG_format));
    const Image *image = addressed ? check_region(check, &to, &region) : NULL;
    if (image)
        check_same_format(check, &to, image, arg_uint(check, ARG_format));
    if (addressed && format)
        check_compressed_target(check, &to, format);
    Image sizes = {.width = region.width, .height = region.height, .depth = region.depth};
    check_data_size(check, &to, format, &sizes, arg_int(check, ARG_imageSize));
    check_block_skips(check, &check->context->pixel.unpack, to.dimensions);
    check_data(check, &to);
}

const Handler image_compressed_handlers[] = {
    {FOR(FN_glCompressedTexImage1D, FN_glCompressedTexImage2D, FN_glCompressedTexImage3D,
         FN_glCompressedTexImage3DOES, FN_glCompressedTextureImage1DEXT, FN_glCompressedTextureImage2DEXT,
         FN_glCompressedTextureImage3DEXT, FN_glCompressedMultiTexImage1DEXT,
         FN_glCompressedMultiTexImage2DEXT, FN_glCompressedMultiTexImage3DEXT),
     check_image, apply_image, .compile = compile_data},
    {FOR(FN_glCompressedTexSubImage1D, FN_glCompressedTexSubImage2D, FN_glCompressedTexSubImage3D,
         FN_glCompressedTexSubImage3DOES, FN_glCompressedTextureSubImage1D, FN_glCompressedTextureSubImage2D,
         FN_glCompressedTextureSubImage3D, FN_glCompressedTextureSubImage1DEXT,
         FN_glCompressedTextureSubImage2DEXT, FN_glCompressedTextureSubImage3DEXT,
         FN_glCompressedMultiTexSubImage1DEXT, FN_glCompressedMultiTexSubImage2DEXT,
         FN_glCompressedMultiTexSubImage3DEXT),
     check_sub_image, apply_sub_image, .compile = compile_data},
    {0},
};
