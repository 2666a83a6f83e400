/* Immutable storage and multisample textures. GL 4.6 compatibility §8.8 and §8.19; ES 3.2 §8.8 and §8.18. */
#include "validators/image/calls.h"
#include "validators/image/size.h"

static bool check_count(Check *check, const Destination *to, GLsizei count)
{
    if (count >= 1)
        return true;
    bool levels = to->use == USE_STORAGE;
    report(check, levels ? RULE_IMAGE_STORAGE_EMPTY : RULE_IMAGE_SAMPLES, "%s is %d, but must be at least 1",
           levels ? "levels" : "samples", count);
    name_codes(check, INVALID_VALUE);
    mention(check, to->texture);
    return false;
}

/* What is wrong with the other arguments, whatever the target is. */
static void check_unaddressed(Check *check, const Destination *to)
{
    Image image = read_image(check);
    GLsizei count = (GLsizei)arg_or(check, ARG_levels, image.samples);
    check_region_sizes(check, &sub_image_names, &(Region){0, 0, 0, image.width, image.height, image.depth});
    bool immutable = to->use == USE_STORAGE || check->variant == IMMUTABLE;
    if (immutable && !(image.width && image.height && image.depth))
        report(check, RULE_IMAGE_STORAGE_EMPTY, "the size is %s, but immutable storage cannot be empty",
               size_text(to->dimensions, &image).text);
    check_count(check, to, count);
    check_internal_format(check, to, image.internal_format);
}

static void check_named(Check *check, const Destination *to)
{
    if (!to->texture || to->texture->object.name || check->target->webgl)
        return;
    report(check, RULE_IMAGE_STORAGE_DEFAULT, "texture 0 of %s cannot have immutable storage",
           enum_text(to->target).text);
    note_default_texture(check, to);
}

static void check_levels(Check *check, const Destination *to, const Image *image, GLsizei levels)
{
    const int32_t sizes[] = {image->width, image->height, image->depth};
    int32_t largest = 0;
    for (int axis = 0; axis < to->shape->dimensions - to->shape->array && axis < 3; axis++)
        largest = sizes[axis] > largest ? sizes[axis] : largest;
    int most = to->shape->mipmapped ? log2_floor(largest) + 1 : 1;
    if (!check_count(check, to, levels) || levels <= most)
        return;
    report(check, RULE_IMAGE_STORAGE_LEVELS, "levels is %d, but a %s %s has at most %d", levels,
           size_text(to->dimensions, image).text, enum_text(to->shape->name).text, most);
    /* Levels that no texture of the target can have also fail as those of glTexImage* would. */
    if (levels <= highest_level(check, to->shape) + 1)
        name_codes(check, INVALID_OPERATION);
    mention(check, to->texture);
    advise(check, "pass at most %d", most);
}

/* EXT_texture_storage, "Dependencies on OES_texture_npot". */
static void check_mipmapped_size(Check *check, const Destination *to, const Image *image, GLsizei levels)
{
    if (levels <= 1 || !size_forbids_mipmaps(check, image))
        return;
    report(check, RULE_IMAGE_STORAGE_LEVELS,
           "levels is %d, but %s is not a power of two, and so has only 1 on %s", levels,
           size_text(to->dimensions, image).text, check->target->name);
    name_codes(check, INVALID_OPERATION);
    mention(check, to->texture);
    advise(check, "pass 1, or make each size a power of two");
}

static void check_storage(Check *check)
{
    Destination to;
    if (!check_destination(check, USE_STORAGE, &to)) {
        check_unaddressed(check, &to);
        return;
    }
    Image image = read_image(check);
    GLsizei levels = arg_int(check, ARG_levels);
    check_definition(check, &to, &image);
    check_levels(check, &to, &image, levels);
    check_mipmapped_size(check, &to, &image, levels);
    doubt(check); /* drivers differ on which formats count as sized */
    check_named(check, &to);
}

void define_storage(Check *check, Texture *texture, const Image *base, int levels)
{
    texture_clear_images(check, texture);
    texture->immutable = true;
    texture->immutable_levels = levels < 1 ? 1 : levels > MAX_LEVELS ? MAX_LEVELS : levels;
    texture->immutable_at = check->call->n;
    for (int level = 0; level < texture->immutable_levels; level++) {
        Image image = image_reduced(texture->shape, base, level);
        image.format = format_find(image.internal_format);
        for (int face = 0; face < texture->shape->faces; face++)
            texture_define_image(check, texture, face, level, &image);
    }
}

static void apply_storage(Check *check)
{
    Destination to;
    if (!find_destination(check, USE_STORAGE, &to))
        return;
    Image image = read_image(check);
    GLsizei levels = arg_int(check, ARG_levels);
    define_storage(check, to.texture, &image, levels);
}

static LimitId samples_limit(const Format *format)
{
    return format_is_integer(format) ? LIMIT_INTEGER_SAMPLES
           : format_is_color(format) ? LIMIT_COLOR_TEXTURE_SAMPLES
                                     : LIMIT_DEPTH_TEXTURE_SAMPLES;
}

/* Where glGetInternalformativ exists, a format may have more samples than the limit of its kind (GL 4.6
 * compatibility §22.3). */
static void check_samples(Check *check, const Destination *to, const Format *format, GLsizei samples)
{
    static const Feature by_format = {.gl = 42, .es = 30, .extensions = {EXTENSION_ARB_internalformat_query}};
    if (!check_count(check, to, samples) || !format || to->proxy)
        return;
    LimitId limit = samples_limit(format);
    if (within_limit(check, limit, samples) ||
        (has(check, &by_format) && samples <= check->context->limits[LIMIT_SAMPLES]))
        return;
    report(check, RULE_IMAGE_SAMPLES, "samples %d is more than %s, which is %d", samples,
           enum_text(limit_names[limit]).text, check->context->limits[limit]);
    mention(check, to->texture);
}

static void check_multisample(Check *check)
{
    Destination to;
    if (!check_destination(check, USE_MULTISAMPLE, &to)) {
        check_unaddressed(check, &to);
        return;
    }
    Image image = read_image(check);
    check_samples(check, &to, check_definition(check, &to, &image), image.samples);
    doubt(check); /* the format may have fewer samples than the limit */
    if (check->variant == IMMUTABLE)
        check_named(check, &to);
    else
        check_definition_habits(check, &to, &image);
}

static void apply_multisample(Check *check)
{
    Destination to;
    if (!find_destination(check, USE_MULTISAMPLE, &to))
        return;
    Image image = read_image(check);
    if (check->variant == IMMUTABLE)
        define_storage(check, to.texture, &image, 1);
    else
        define_image(check, &to, image);
}

const Handler image_storage_handlers[] = {
    {FOR(FN_glTexStorage1D, FN_glTexStorage2D, FN_glTexStorage3D, FN_glTextureStorage1D,
         FN_glTextureStorage2D, FN_glTextureStorage3D, FN_glTextureStorage1DEXT, FN_glTextureStorage2DEXT,
         FN_glTextureStorage3DEXT),
     check_storage, apply_storage},
    {FOR(FN_glTexImage2DMultisample, FN_glTexImage3DMultisample), check_multisample, apply_multisample},
    {FOR(FN_glTexStorage2DMultisample, FN_glTexStorage3DMultisample, FN_glTextureStorage2DMultisample,
         FN_glTextureStorage3DMultisample, FN_glTextureStorage2DMultisampleEXT,
         FN_glTextureStorage3DMultisampleEXT),
     check_multisample, apply_multisample, IMMUTABLE},
    /* Their further arguments, such as a memory object, are for the driver to judge.
     */
    {FOR(FN_glTexStorageMem1DEXT, FN_glTexStorageMem2DEXT, FN_glTexStorageMem3DEXT,
         FN_glTextureStorageMem1DEXT, FN_glTextureStorageMem2DEXT, FN_glTextureStorageMem3DEXT,
         FN_glTexStorageAttribs2DEXT, FN_glTexStorageAttribs3DEXT),
     doubt, apply_storage},
    {FOR(FN_glTexStorageMem2DMultisampleEXT, FN_glTexStorageMem3DMultisampleEXT,
         FN_glTextureStorageMem2DMultisampleEXT, FN_glTextureStorageMem3DMultisampleEXT),
     doubt, apply_multisample, IMMUTABLE},
    {0},
};
