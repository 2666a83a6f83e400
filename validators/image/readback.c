/* glGetTexImage, glGetCompressedTexImage and their robust, named and partial forms. GL 4.6 compatibility
 * §8.11.4. */
#include "validators/format/pixel_format.h"
#include "validators/image/block_store.h"
#include "validators/image/calls.h"
#include "validators/image/conversion.h"
#include "validators/pixel/transfer.h"
#include "validators/texture/completeness.h"

typedef struct Reading {
    Destination from;
    Region region;
    const Image *image; /* null when it is unknown, or not addressed; it may be undefined */
} Reading;

static void explain_image(Check *check, const Destination *from)
{
    mention(check, from->texture);
    if (from->texture)
        note_texture_image(check, from->texture, from->face, from->level);
}

/* The offsets of a read count from the corner of the border. */
static Region readable_bounds(const Destination *from, const Image *image)
{
    return (Region){.width = image->width,
                    .height = image->height,
                    .depth = from->target == GL_TEXTURE_CUBE_MAP ? CUBE_FACES : image->depth};
}

/* Not even an empty region may have another size in a dimension that the texture lacks. */
static void check_lacking_dimensions(Check *check, const Destination *from, const Region *region)
{
    bool in_height = from->shape->dimensions < 2 && !region->height;
    if (!in_height && (from->shape->dimensions > 2 || from->shape->cube || region->depth))
        return;
    report(check, RULE_IMAGE_REGION_BOUNDS, "%s is 0, but must be 1 for a %s", in_height ? "height" : "depth",
           enum_text(from->target).text);
    name_codes(check, INVALID_VALUE);
    mention(check, from->texture);
}

static Reading check_reading(Check *check)
{
    static const Image undefined;
    Reading reading = {0};
    Destination *from = &reading.from;
    bool addressed = check_destination(check, USE_READ, from) && level_is_legal(check, from);
    bool has_size = true;
    if (has_arg(check, ARG_xoffset)) {
        reading.region = read_region(check);
        has_size = check_region_sizes(check, &sub_image_names, &reading.region);
    }
    if (!addressed)
        return reading;
    if (from->texture && from->texture->opaque) {
        doubt(check);
        return reading;
    }
    if (from->texture && from->target == GL_TEXTURE_CUBE_MAP)
        check_cube_complete(check, from->texture, texture_base_level(from->texture));

    reading.image = from->texture ? texture_image(from->texture, from->face, from->level) : &undefined;
    Region bounds = readable_bounds(from, reading.image);
    if (!has_arg(check, ARG_xoffset)) {
        reading.region = bounds;
    } else if (has_size && !check_region_bounds(check, &sub_image_names, &reading.region, &bounds)) {
        name_codes(check, INVALID_VALUE);
        explain_image(check, from);
    } else {
        check_lacking_dimensions(check, from, &reading.region);
    }
    return reading;
}

static Transfer transfer_of(const Reading *reading)
{
    bool cube = reading->from.target == GL_TEXTURE_CUBE_MAP;
    return (Transfer){.object = reading->from.texture,
                      .pack = true,
                      .dimensions = cube ? 3 : reading->from.shape->dimensions,
                      .width = reading->region.width,
                      .height = reading->region.height,
                      .depth = reading->region.depth};
}

/* Drivers return from such a call before they look at the image's format. */
static bool reads_nothing(const Reading *reading)
{
    return !reading->region.width || !reading->region.height || !reading->region.depth;
}

static void check_read(Check *check)
{
    Reading reading = check_reading(check);
    GLenum format = arg_uint(check, ARG_format);
    GLenum type = arg_uint(check, ARG_type);
    if (!check_pixel_format(check, PIXELS_FROM_TEXTURE, format, type) || !reading.image)
        return;
    if (!reads_nothing(&reading) && reading.image->format &&
        !check_pixel_kind(check, &reading.from, reading.image->format, format))
        note_texture_image(check, reading.from.texture, reading.from.face, reading.from.level);
    Transfer transfer = transfer_of(&reading);
    transfer.format = format;
    transfer.type = type;
    check_transfer(check, &transfer);
}

/* Returns the image's format when it is known to be compressed. */
static const Format *check_is_compressed(Check *check, const Reading *reading)
{
    const Image *image = reading->image;
    if (!image->defined) {
        report_undefined(check, &reading->from);
    } else if (!image->format || image->format->kind == FORMAT_GENERIC ||
               (reads_nothing(reading) && !format_is_compressed(image->format))) {
        doubt(check);
    } else if (!format_is_compressed(image->format)) {
        report(check, RULE_IMAGE_COMPRESSED_MISMATCH, "the image is in %s, which is not compressed",
               enum_text(image->internal_format).text);
        explain_image(check, &reading->from);
        advise(check, "read it with glGetTexImage, or define it with a compressed format");
    } else {
        return image->format;
    }
    return NULL;
}

static void apply_compressed_read(Check *check)
{
    Destination from;
    if (!find_destination(check, USE_READ, &from))
        return;
    const Format *format = texture_image(from.texture, from.face, from.level)->format;
    check->context->shared->read_generic_image |= format && format->kind == FORMAT_GENERIC;
}

static void check_compressed_read(Check *check)
{
    Reading reading = check_reading(check);
    const Format *format = reading.image ? check_is_compressed(check, &reading) : NULL;
    if (!format)
        return;
    if (!check_region_blocks(check, &sub_image_names, &reading.region, reading.image)) {
        name_codes(check, INVALID_VALUE);
        explain_image(check, &reading.from);
    }
    const PixelSide *side = &check->context->pixel.pack;
    Transfer transfer = transfer_of(&reading);
    check_block_skips(check, side, transfer.dimensions);
    transfer.compressed_size = block_store_size(&side->store, transfer.dimensions, format, &reading.region);
    check_transfer(check, &transfer);
}

const Handler image_readback_handlers[] = {
    {FOR(FN_glGetTexImage, FN_glGetnTexImage, FN_glGetnTexImageARB, FN_glGetTextureImage,
         FN_glGetTextureSubImage, FN_glGetTextureImageEXT, FN_glGetMultiTexImageEXT),
     check_read},
    {FOR(FN_glGetCompressedTexImage, FN_glGetnCompressedTexImage, FN_glGetnCompressedTexImageARB,
         FN_glGetCompressedTextureImage, FN_glGetCompressedTextureSubImage, FN_glGetCompressedTextureImageEXT,
         FN_glGetCompressedMultiTexImageEXT),
     check_compressed_read, apply_compressed_read},
    {0},
};
