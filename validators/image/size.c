#include "validators/image/size.h"

#include <inttypes.h>
#include <stdio.h>

/* Beyond this many texels a driver may well run out of memory, which no rule predicts. */
enum { LARGE_IMAGE = 1 << 24 };

static const Feature any_size = {
    .gl = 20,
    .es = 30,
    .extensions = {EXTENSION_ARB_texture_non_power_of_two, EXTENSION_OES_texture_npot,
                   EXTENSION_NV_texture_npot_2D_mipmap, EXTENSION_IMG_texture_npot}};
static const Feature any_base_size = {.es = 20, .extensions = {EXTENSION_APPLE_texture_2D_limited_npot}};

static const char *const size_names[] = {"width", "height", "depth"};

static int64_t size_on(const Image *image, int axis)
{
    return axis == 0 ? image->width : axis == 1 ? image->height : image->depth;
}

static bool counts_layers(const TextureTarget *shape, int axis)
{
    return shape->array && axis == shape->dimensions - 1;
}

SizeText size_text(int dimensions, const Image *image)
{
    SizeText size;
    int length = snprintf(size.text, sizeof size.text, "%d", image->width);
    for (int axis = 1; axis < dimensions && axis < 3; axis++)
        length += snprintf(size.text + length, sizeof size.text - length, "x%d", (int)size_on(image, axis));
    return size;
}

/* GL 4.6 compatibility §8.5.3; GL 4.6 core §8.5; ES 2.0 §3.7.1. */
static bool check_border(Check *check, const Destination *destination, int32_t border)
{
    static const Feature borders = {.gl = 10, .legacy = true};
    if (!border)
        return true;
    if (!has(check, &borders))
        report(check, RULE_IMAGE_BORDER, "border is %d, but %s allows only 0", border, check->target->name);
    else if (destination->shape->kind == TEXTURE_RECTANGLE)
        report(check, RULE_IMAGE_BORDER, "border is %d, but a rectangle texture allows only 0", border);
    else if (border != 1)
        report(check, RULE_IMAGE_BORDER, "border is %d, but must be 0 or 1", border);
    else
        return true;
    mention(check, destination->texture);
    return false;
}

/* GL 4.6 compatibility §8.5.3 and §8.19; ES 3.2 §8.8. */
static bool check_least(Check *check, const Destination *destination, int axis, int64_t size, int border)
{
    bool fixed = destination->use == USE_STORAGE ||
                 (destination->use == USE_MULTISAMPLE && check->variant == IMMUTABLE);
    if (size < 0)
        report(check, RULE_IMAGE_SIZE_NEGATIVE, "%s %" PRId64 " is negative", size_names[axis], size);
    else if (fixed && !size)
        report(check, RULE_IMAGE_STORAGE_EMPTY, "%s is 0, but immutable storage cannot be empty",
               size_names[axis]);
    else if (size < 2 * border && !destination->proxy)
        report(check, RULE_IMAGE_SIZE_NEGATIVE,
               "%s %" PRId64 " is less than its two borders, which it includes", size_names[axis], size);
    else
        return true;
    mention(check, destination->texture);
    return false;
}

/* GL 4.6 compatibility §8.5.3. */
static void check_greatest(Check *check, const Destination *destination, int axis, int64_t size, int border)
{
    bool layers = counts_layers(destination->shape, axis);
    LimitId limit = layers ? LIMIT_ARRAY_TEXTURE_LAYERS : destination->shape->size_limit;
    int level = layers || !level_is_legal(check, destination) ? 0 : destination->level;
    if (within_limit(check, limit, (size - 2 * border) << level))
        return;
    int32_t most = check->context->limits[limit];
    if (level)
        report(check, RULE_IMAGE_SIZE_LIMIT,
               "%s %" PRId64 " is more than %d, which is what %s of %d leaves for level %d", size_names[axis],
               size, (most >> level) + 2 * border, enum_text(limit_names[limit]).text, most, level);
    else
        report(check, RULE_IMAGE_SIZE_LIMIT, "%s %" PRId64 " is more than %s, which is %d", size_names[axis],
               size, enum_text(limit_names[limit]).text, most);
    mention(check, destination->texture);
}

static bool needs_power_of_two(const Check *check, const Destination *destination)
{
    return !has(check, &any_size) && destination->shape->mipmapped &&
           (destination->level > 0 || !has(check, &any_base_size));
}

bool size_forbids_mipmaps(const Check *check, const Image *image)
{
    return !has(check, &any_size) && has(check, &any_base_size) && image->width > 0 && image->height > 0 &&
           !(is_power_of_two(image->width) && is_power_of_two(image->height));
}

static int32_t next_power_of_two(int64_t size)
{
    return size > INT32_MAX / 2 ? INT32_MAX / 2 + 1 : size > 1 ? 2 << log2_floor(size - 1) : 1;
}

static void advise_power_of_two(Check *check, const Destination *destination, const Image *image, int border)
{
    Image larger = *image;
    int32_t *const sizes[] = {&larger.width, &larger.height, &larger.depth};
    int dimensions = destination->shape->dimensions;
    for (int axis = 0; axis < dimensions - destination->shape->array && axis < 3; axis++)
        *sizes[axis] = next_power_of_two((int64_t)*sizes[axis] - 2 * border) + 2 * border;
    if (destination->use == USE_COPY)
        advise(check, "copy into a %s texture with glCopyTexSubImage%dD", size_text(dimensions, &larger).text,
               dimensions);
    else if (destination->use == USE_IMAGE)
        advise(check, "scale the image, or put it into a %s texture with glTexSubImage%dD",
               size_text(dimensions, &larger).text, dimensions);
    else
        advise(check, "scale or pad the image to %s", size_text(dimensions, &larger).text);
}

/* GL 1.1 §3.8; ES 1.1 §3.7.1; ES 2.0 §3.7.1. A border that is itself refused is not held against the size. */
static void check_power_of_two(Check *check, const Destination *destination, const Image *image, int border)
{
    for (int axis = 0; axis < destination->shape->dimensions - destination->shape->array; axis++) {
        int64_t size = size_on(image, axis);
        if (size <= 0 || is_power_of_two(size - 2 * border) ||
            is_power_of_two(size - 2 * (int64_t)image->border))
            continue;
        if (border)
            report(check, RULE_IMAGE_SIZE_NPOT,
                   "%s %" PRId64 " is not a power of two plus its two borders, which %s requires",
                   size_names[axis], size, check->target->name);
        else
            report(check, RULE_IMAGE_SIZE_NPOT, "%s %" PRId64 " is not a power of two, which %s requires%s",
                   size_names[axis], size, check->target->name,
                   check->target->version >= 20 ? " above level 0" : "");
        mention(check, destination->texture);
        advise_power_of_two(check, destination, image, border);
        return;
    }
}

/* GL 4.6 compatibility §8.5.3. */
static void check_cube(Check *check, const Destination *destination, const Image *image)
{
    if (image->width != image->height) {
        report(check, RULE_IMAGE_CUBE_SQUARE, "a cube map's face must be square, but this one is %s",
               size_text(2, image).text);
        mention(check, destination->texture);
    }
    if (destination->shape->array && image->depth % CUBE_FACES) {
        report(check, RULE_IMAGE_CUBE_LAYERS, "depth %d is not a multiple of 6, the faces of each cube",
               image->depth);
        mention(check, destination->texture);
    }
}

void check_image_size(Check *check, const Destination *destination, const Image *image)
{
    const TextureTarget *shape = destination->shape;
    int border = check_border(check, destination, image->border) ? image->border : 0;
    int64_t texels = 1;
    for (int axis = 0; axis < shape->dimensions && axis < 3; axis++) {
        int64_t size = size_on(image, axis);
        int edge = counts_layers(shape, axis) ? 0 : border;
        if (!check_least(check, destination, axis, size, edge))
            continue;
        texels = saturating_multiply(texels, size);
        if (!destination->proxy)
            check_greatest(check, destination, axis, size, edge);
    }
    /* GL 4.6 compatibility §8.22: a proxy answers with an empty image where the size is not supported. */
    if (destination->proxy)
        return;
    /* A driver may allocate all the levels at once. */
    if (texels > LARGE_IMAGE || (destination->level > 0 && level_is_legal(check, destination) &&
                                 texels > (int64_t)LARGE_IMAGE >> 2 * destination->level))
        doubt(check);
    if (needs_power_of_two(check, destination))
        check_power_of_two(check, destination, image, border);
    if (shape->cube && image->width >= 0 && image->height >= 0 && image->depth >= 0)
        check_cube(check, destination, image);
}
