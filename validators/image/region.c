/* The rules on the part of an image that a call changes or reads. */
#include <inttypes.h>

#include "validators/image/destination.h"
#include "validators/texture/completeness.h"

const RegionNames sub_image_names = {{"xoffset", "yoffset", "zoffset"}, {"width", "height", "depth"}};

typedef struct Stretch {
    int64_t start, size;
} Stretch;

static Stretch span_on(const Region *region, int axis)
{
    return axis == 0   ? (Stretch){region->x, region->width}
           : axis == 1 ? (Stretch){region->y, region->height}
                       : (Stretch){region->z, region->depth};
}

bool check_region_sizes(Check *check, const RegionNames *names, const Region *region)
{
    for (int axis = 0; axis < 3; axis++) {
        if (span_on(region, axis).size < 0) {
            report(check, RULE_IMAGE_SIZE_NEGATIVE, "%s %" PRId64 " is negative", names->sizes[axis],
                   span_on(region, axis).size);
            return false;
        }
    }
    return true;
}

Region image_bounds(const TextureTarget *shape, const Image *image, bool faces)
{
    int bordered = image->border == 1 ? shape->dimensions - shape->array : 0;
    return (Region){-(bordered > 0), -(bordered > 1),
                    -(bordered > 2), image->width,
                    image->height,   faces && shape->kind == TEXTURE_CUBE_MAP ? CUBE_FACES : image->depth};
}

/* GL 4.6 compatibility §8.6. */
bool check_region_bounds(Check *check, const RegionNames *names, const Region *region, const Region *bounds)
{
    for (int axis = 0; axis < 3; axis++) {
        Stretch span = span_on(region, axis);
        Stretch room = span_on(bounds, axis);
        if (span.start < room.start)
            report(check, RULE_IMAGE_REGION_BOUNDS,
                   "%s %" PRId64 " is less than %" PRId64 ", where the image begins", names->offsets[axis],
                   span.start, room.start);
        else if (span.start + span.size > room.start + room.size)
            report(check, RULE_IMAGE_REGION_BOUNDS,
                   "%s %" PRId64 " plus %s %" PRId64 " is %" PRId64 ", but the image ends at %" PRId64,
                   names->offsets[axis], span.start, names->sizes[axis], span.size, span.start + span.size,
                   room.start + room.size);
        else
            continue;
        return false;
    }
    return true;
}

/* GL 4.6 compatibility §8.6 and §8.7. */
bool check_region_blocks(Check *check, const RegionNames *names, const Region *region, const Image *image)
{
    const Format *format = image->format;
    for (int axis = 0; axis < 2; axis++) {
        Stretch span = span_on(region, axis);
        int block = axis ? format->block_height : format->block_width;
        if (span.start % block)
            report(check, RULE_IMAGE_REGION_BLOCKS,
                   "%s %" PRId64 " is not at the edge of one of the %dx%d blocks of %s", names->offsets[axis],
                   span.start, format->block_width, format->block_height,
                   enum_text(format->internal_format).text);
        else if (span.size % block && span.start + span.size != (axis ? image->height : image->width))
            report(check, RULE_IMAGE_REGION_BLOCKS,
                   "%s %" PRId64
                   " ends neither at the image's edge nor at that of one of the %dx%d blocks of %s",
                   names->sizes[axis], span.size, format->block_width, format->block_height,
                   enum_text(format->internal_format).text);
        else
            continue;
        return false;
    }
    return true;
}

void report_undefined(Check *check, const Destination *destination)
{
    bool face = is_cube_face(destination->target);
    report(check, RULE_IMAGE_UNDEFINED, "level %d%s%s has not been defined", destination->level,
           face ? " of " : "", face ? enum_text(destination->target).text : "");
    name_codes(check, INVALID_OPERATION);
    const Texture *texture = destination->texture;
    mention(check, texture);
    if (texture && !texture->object.name)
        note_default_texture(check, destination);
    else if (texture && texture->immutable)
        note(check, "its storage was fixed with %d levels at call %" PRIu64, texture->immutable_levels,
             texture->immutable_at);
}

/* GL 4.6 compatibility §8.6 and §8.11.4. */
bool check_cube_complete(Check *check, const Texture *texture, int level)
{
    Flaw flaw = texture_level_flaw(check->target, texture, level);
    if (flaw.kind == FLAW_NONE)
        return true;
    report(check, RULE_IMAGE_CUBE_INCOMPLETE, "the call needs all six faces of the cube map, but %s",
           flaw_text(texture, flaw).text);
    mention(check, texture);
    note_flaw(check, texture, flaw);
    return false;
}

/* OES_compressed_ETC1_RGB8_texture; OES_compressed_paletted_texture. */
static bool is_indivisible(const Check *check, const Format *format)
{
    return format->kind == FORMAT_PALETTED ||
           (format->set == FORMATS_ETC1 &&
            !target_has_extension(check->target, EXTENSION_EXT_compressed_ETC1_RGB8_sub_texture));
}

static void explain_image(Check *check, const Destination *destination, int face)
{
    mention(check, destination->texture);
    note_texture_image(check, destination->texture, face, destination->level);
}

static void check_compressed_region(Check *check, const Destination *destination, const Region *region,
                                    const Image *image, int face)
{
    if (destination->use != USE_COMPRESSED_SUB_IMAGE) {
        if (!check_compressible(check, destination, image->format))
            note_texture_image(check, destination->texture, face, destination->level);
    } else if (is_indivisible(check, image->format)) {
        report(check, RULE_IMAGE_REGION_INDIVISIBLE, "an image in %s can only be replaced whole",
               enum_text(image->internal_format).text);
        explain_image(check, destination, face);
    }
    if (!check_region_blocks(check, &sub_image_names, region, image)) {
        name_codes(check, INVALID_OPERATION);
        explain_image(check, destination, face);
    }
}

/* Whether the region would lie inside the largest image that the level can have. */
static bool could_fit(const Check *check, const Destination *destination, const Region *region)
{
    const TextureTarget *shape = destination->shape;
    const int32_t *limits = check->context->limits;
    for (int axis = 0; axis < shape->dimensions; axis++) {
        Stretch span = span_on(region, axis);
        bool layers = shape->array && axis == shape->dimensions - 1;
        if (span.start < 0 ||
            span.start + span.size > (layers ? limits[LIMIT_ARRAY_TEXTURE_LAYERS]
                                             : limits[shape->size_limit] >> destination->level))
            return false;
    }
    return true;
}

/* The image that a call changes. A copy into a cube map by name writes one face, and needs no other. */
static const Image *check_defined(Check *check, const Destination *destination, const Region *region,
                                  int *face)
{
    bool whole_cube = destination->target == GL_TEXTURE_CUBE_MAP;
    bool one_face = whole_cube && destination->use == USE_COPY_SUB_IMAGE;
    *face = one_face && region->z >= 0 && region->z < CUBE_FACES ? region->z : destination->face;
    const Image *image =
        destination->texture ? texture_image(destination->texture, *face, destination->level) : NULL;
    if (!image || !image->defined) {
        report_undefined(check, destination);
        if (!could_fit(check, destination, region))
            name_codes(check, INVALID_VALUE | INVALID_OPERATION);
        return NULL;
    }
    if (whole_cube && !one_face)
        check_cube_complete(check, destination->texture, destination->level);
    return image;
}

const Image *check_region(Check *check, const Destination *destination, const Region *region)
{
    bool has_size = check_region_sizes(check, &sub_image_names, region);
    if (!has_size)
        mention(check, destination->texture);
    if (!level_is_legal(check, destination))
        return NULL;
    if (destination->texture && destination->texture->opaque) {
        doubt(check);
        return NULL;
    }
    int face = 0;
    const Image *image = check_defined(check, destination, region, &face);
    if (!image)
        return NULL;
    Region bounds = image_bounds(destination->shape, image, destination->target == GL_TEXTURE_CUBE_MAP);
    if (has_size && !check_region_bounds(check, &sub_image_names, region, &bounds)) {
        name_codes(check, INVALID_VALUE);
        explain_image(check, destination, face);
    }
    /* Whether a generic format has blocks is the driver's choice. */
    if (!image->format || image->format->kind == FORMAT_GENERIC)
        doubt(check);
    else if (format_is_compressed(image->format))
        check_compressed_region(check, destination, region, image, face);
    return image;
}
