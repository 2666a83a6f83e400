/* glCopyImageSubData. GL 4.6 compatibility §18.3.3; ES 3.2 §16.2.2; NV_copy_image. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/image/calls.h"
#include "validators/image/size.h"
#include "validators/texture/completeness.h"

typedef struct SideRoles {
    ArgumentRole name, target, level, x, y, z;
} SideRoles;

static const SideRoles source_roles = {ARG_srcName, ARG_srcTarget, ARG_srcLevel,
                                       ARG_srcX,    ARG_srcY,      ARG_srcZ};
static const SideRoles destination_roles = {ARG_dstName, ARG_dstTarget, ARG_dstLevel,
                                            ARG_dstX,    ARG_dstY,      ARG_dstZ};

/* The variant of glCopyImageSubDataNV, which takes no two formats for compatible. */
enum { SAME_FORMAT = 1 };

typedef struct Side {
    const SideRoles *roles;
    const char *prefix;
    const RegionNames *names;
    const Object *object;
    const Texture *texture; /* null for a renderbuffer */
    const Image *image;     /* null when it is missing or unknown */
    GLint level;
    Region region;
} Side;

static const RegionNames source_names = {{"srcX", "srcY", "srcZ"}, {"srcWidth", "srcHeight", "srcDepth"}};
static const RegionNames destination_names = {{"dstX", "dstY", "dstZ"},
                                              {"the width", "the height", "the depth"}};

static void explain_side(Check *check, const Side *side)
{
    mention(check, side->object);
    if (side->texture)
        note_texture_image(check, side->texture, 0, side->level);
    else if (side->image)
        note(check, "renderbuffer %u was defined as %s %s at call %" PRIu64, side->object->name,
             size_text(2, side->image).text, enum_text(side->image->internal_format).text,
             side->image->defined_at);
}

static bool check_object(Check *check, Side *side, ObjectKind kind)
{
    GLuint name = arg_uint(check, side->roles->name);
    side->object = name ? object_find(check->context, kind, name) : NULL;
    if (side->object)
        return true;
    report(check, RULE_IMAGE_COPY_NAME, "%sName %u is not the name of a %s", side->prefix, name,
           object_kind_name(kind));
    /* A name that was generated and never bound may count as an incomplete object. */
    if (!name || !name_is_used(check->context, kind, name))
        name_codes(check, INVALID_VALUE);
    explain_name(check, kind, name);
    return false;
}

static void report_level(Check *check, const Side *side)
{
    report(check, RULE_IMAGE_LEVEL, "%sLevel is %d, which %s %u does not have", side->prefix, side->level,
           object_kind_name(side->object->kind), side->object->name);
    mention(check, side->object);
    advise(check, "pass a level that has been defined, and 0 for a renderbuffer");
}

static void check_renderbuffer(Check *check, Side *side)
{
    if (!check_object(check, side, OBJECT_RENDERBUFFER))
        return;
    const Renderbuffer *renderbuffer = (const Renderbuffer *)side->object;
    if (side->level)
        report_level(check, side);
    if (renderbuffer->opaque) {
        doubt(check);
    } else if (renderbuffer->image.defined) {
        side->image = &renderbuffer->image;
    } else {
        /* Its size is 0, so any texel is also out of bounds. */
        report(check, RULE_IMAGE_COPY_INCOMPLETE, "renderbuffer %u has no storage", side->object->name);
        mention(check, renderbuffer);
        advise(check, "call glRenderbufferStorage first");
    }
}

/* The texture's own filter counts, and no sampler object's. */
static void check_complete(Check *check, const Texture *texture)
{
    bool mipmaps =
        texture->shape->mipmapped && filter_uses_mipmaps(texture->settings.values[SETTING_MIN_FILTER]);
    Flaw flaw = texture_base_flaw(check->target, texture);
    bool base_is_fine = flaw.kind == FLAW_NONE;
    if (base_is_fine && mipmaps)
        flaw = texture_mipmap_flaw(check->target, texture);
    if (flaw.kind == FLAW_NONE)
        return;
    report(check, RULE_IMAGE_COPY_INCOMPLETE, "texture %u is incomplete: %s", texture->object.name,
           flaw_text(texture, flaw).text);
    name_codes(check, INVALID_OPERATION);
    mention(check, texture);
    note_flaw(check, texture, flaw);
    if (base_is_fine)
        note_setting(check, &texture->settings, SETTING_MIN_FILTER);
}

static void check_texture(Check *check, Side *side, GLenum target)
{
    const TextureTarget *shape = texture_target(target);
    if (!shape || !has(check, &shape->feature) || shape->kind == TEXTURE_BUFFER ||
        shape->kind == TEXTURE_EXTERNAL) {
        report(check, RULE_IMAGE_COPY_TARGET, "%sTarget %s is not one that this call takes on %s",
               side->prefix, enum_text(target).text, check->target->name);
        if (!arg_uint(check, side->roles->name))
            check_object(check, side, OBJECT_TEXTURE);
        return;
    }
    if (!check_object(check, side, OBJECT_TEXTURE))
        return;
    const Texture *texture = side->texture = (const Texture *)side->object;
    if (texture->shape != shape) {
        report(check, RULE_IMAGE_COPY_TARGET, "%sTarget is %s, but texture %u is a %s", side->prefix,
               enum_text(target).text, texture->object.name, enum_text(texture->target).text);
        mention(check, texture);
    }
    if (texture->opaque) {
        doubt(check);
        return;
    }
    check_complete(check, texture);
    GLint z = arg_int(check, side->roles->z);
    const Image *image = texture_image(texture, z > 0 && z < texture->shape->faces ? z : 0, side->level);
    if (image->defined)
        side->image = texture->shape == shape ? image : NULL;
    else if (side->level != texture_base_level(texture))
        report_level(check, side);
}

static Side check_side(Check *check, const SideRoles *roles)
{
    Side side = {roles, roles == &source_roles ? "src" : "dst",
                 roles == &source_roles ? &source_names : &destination_names};
    side.level = arg_int(check, roles->level);
    side.region = (Region){arg_int(check, roles->x),  arg_int(check, roles->y),   arg_int(check, roles->z),
                           arg_int(check, ARG_width), arg_int(check, ARG_height), arg_int(check, ARG_depth)};
    GLenum target = arg_uint(check, roles->target);
    if (target == GL_RENDERBUFFER)
        check_renderbuffer(check, &side);
    else
        check_texture(check, &side, target);
    return side;
}

/* The layers of a 1D array are slices here, although its images count them as rows. */
static Region bounds_of(const Side *side)
{
    if (!side->texture)
        return (Region){.width = side->image->width, .height = side->image->height, .depth = 1};
    Region bounds = image_bounds(side->texture->shape, side->image, true);
    if (side->texture->shape->kind == TEXTURE_1D_ARRAY) {
        bounds.depth = bounds.height;
        bounds.height = 1;
    }
    return bounds;
}

static void check_side_region(Check *check, const Side *side)
{
    Region bounds = bounds_of(side);
    const Format *format = side->image->format;
    /* The sizes are the source's, whose last block may be a part of one. */
    Region blocks = side->roles == &source_roles ? side->region : (Region){side->region.x, side->region.y};
    if (!check_region_bounds(check, side->names, &side->region, &bounds) ||
        (format && format->kind == FORMAT_COMPRESSED &&
         !check_region_blocks(check, side->names, &blocks, side->image))) {
        name_codes(check, INVALID_VALUE);
        explain_side(check, side);
    }
}

/* A block of a compressed image is one texel of an uncompressed one. */
static int32_t converted_size(int32_t size, int from_block, int to_block)
{
    int64_t converted =
        from_block == to_block ? size : ((int64_t)size + from_block - 1) / from_block * to_block;
    return converted > INT32_MAX ? INT32_MAX : (int32_t)converted;
}

/* GL 4.6 compatibility table 18.5. */
static Answer formats_compatible(const Target *target, const Format *first, const Format *second)
{
    if (format_is_compressed(first) == format_is_compressed(second))
        return formats_share_class(target, first, second);
    const Format *plain = format_is_compressed(first) ? second : first;
    return plain->view_class && first->bytes == second->bytes
               ? format_has_class(target, plain == first ? second : first)
               : ANSWER_NO;
}

static Answer images_compatible(const Check *check, const Image *first, const Image *second)
{
    if (first->internal_format == second->internal_format)
        return ANSWER_YES;
    if (!first->format || !second->format)
        return ANSWER_UNKNOWN;
    if (check->variant == SAME_FORMAT)
        return ANSWER_NO;
    Answer answer = formats_compatible(check->target, first->format, second->format);
    /* ES does not say whether an unsized format counts as its effective one here. */
    if (answer == ANSWER_NO && formats_compatible(check->target, effective_format(check->target, first),
                                                  effective_format(check->target, second)) != ANSWER_NO)
        return ANSWER_UNKNOWN;
    return answer;
}

static void check_formats(Check *check, const Side *source, const Side *destination)
{
    const Image *from = source->image;
    const Image *to = destination->image;
    Answer answer = images_compatible(check, from, to);
    if (answer == ANSWER_NO) {
        report(check, RULE_IMAGE_COPY_FORMAT, "the source's %s is not compatible with the destination's %s",
               enum_text(from->internal_format).text, enum_text(to->internal_format).text);
    } else if ((from->samples > 1 && to->samples < 1) || (to->samples > 1 && from->samples < 1)) {
        report(check, RULE_IMAGE_COPY_FORMAT, "the source has %d samples, but the destination has %d",
               from->samples, to->samples);
    } else {
        /* The driver may round two different requests for samples up to one number. */
        if (answer == ANSWER_UNKNOWN || from->samples != to->samples)
            doubt(check);
        return;
    }
    explain_side(check, source);
    explain_side(check, destination);
}

static bool runs_overlap(int64_t first, int64_t second, int64_t size)
{
    return first < second + size && second < first + size;
}

static void check_overlap(Check *check, const Side *source, const Side *destination)
{
    const Region *from = &source->region;
    const Region *to = &destination->region;
    if (has_error(check) || source->object != destination->object || source->level != destination->level ||
        !runs_overlap(from->x, to->x, from->width) || !runs_overlap(from->y, to->y, from->height) ||
        !runs_overlap(from->z, to->z, from->depth))
        return;
    report(check, RULE_IMAGE_COPY_OVERLAP,
           "the %dx%dx%d regions at (%d, %d, %d) and (%d, %d, %d) of one image overlap, so the result is "
           "undefined",
           from->width, from->height, from->depth, from->x, from->y, from->z, to->x, to->y, to->z);
    explain_side(check, source);
}

static void check_copy(Check *check)
{
    Side source = check_side(check, &source_roles);
    Side destination = check_side(check, &destination_roles);
    bool has_size = check_region_sizes(check, &source_names, &source.region);
    if (has_size && source.image)
        check_side_region(check, &source);
    if (has_size && source.image && destination.image && source.image->format && destination.image->format) {
        const Format *from = source.image->format;
        const Format *to = destination.image->format;
        destination.region.width = converted_size(source.region.width, from->block_width, to->block_width);
        destination.region.height =
            converted_size(source.region.height, from->block_height, to->block_height);
        check_side_region(check, &destination);
    }
    if (source.image && destination.image)
        check_formats(check, &source, &destination);
    check_overlap(check, &source, &destination);
}

const Handler copy_image_handlers[] = {
    {FOR(FN_glCopyImageSubData), check_copy},
    {FOR(FN_glCopyImageSubDataNV), check_copy, NULL, SAME_FORMAT},
    {0},
};
