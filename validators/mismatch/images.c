/* An image uniform against its unit and that unit's texture. GL 4.6 core §8.26; ES 3.2 §8.23. */
#include <inttypes.h>

#include "validators/mismatch/handlers.h"
#include "validators/texture/completeness.h"

/* Each of these returns whether the use has passed. */

static bool check_level(Check *check, const DrawUse *use)
{
    const Texture *texture = use->texture;
    const ImageUnit *unit = use->image;
    const Image *image = texture_image(texture, 0, unit->level);
    bool needs_mipmaps =
        texture->shape->mipmapped && filter_uses_mipmaps(texture->settings.values[SETTING_MIN_FILTER]);
    Flaw flaw = texture->immutable ? (Flaw){0}
                : needs_mipmaps    ? texture_mipmap_flaw(check->target, texture)
                                   : texture_base_flaw(check->target, texture);
    if (flaw.kind) {
        report(check, RULE_IMAGE_UNIT_UNUSABLE, "%s on image unit %u has %s, which is incomplete: %s",
               use_text(use).text, use->index, object_text(texture).text, flaw_text(texture, flaw).text);
        note_flaw(check, texture, flaw);
        if (needs_mipmaps)
            note_setting(check, &texture->settings, SETTING_MIN_FILTER);
        advise(check, "make its storage with glTexStorage*, or set GL_TEXTURE_MIN_FILTER to GL_NEAREST");
    } else if (!image->defined || unit->level < texture_base_level(texture) ||
               unit->level > texture->settings.values[SETTING_MAX_LEVEL]) {
        report(check, RULE_IMAGE_UNIT_UNUSABLE, "%s on image unit %u has level %d of %s, which %s",
               use_text(use).text, use->index, unit->level, object_text(texture).text,
               image->defined ? "lies outside its base and maximum levels" : "does not exist");
        advise(check, "bind a level that the texture has");
    } else {
        return true;
    }
    return false;
}

/* What one layer of a texture is, or TEXTURE_KIND_COUNT when it has no layers. */
static TextureKind kind_of_layer(const TextureTarget *shape)
{
    if (!shape->array && !shape->cube && shape->dimensions < 3)
        return TEXTURE_KIND_COUNT;
    return shape->multisample                ? TEXTURE_2D_MULTISAMPLE
           : shape->kind == TEXTURE_1D_ARRAY ? TEXTURE_1D
                                             : TEXTURE_2D;
}

static bool check_shape(Check *check, const DrawUse *use)
{
    const ImageUnit *unit = use->image;
    const TextureTarget *shape = use->texture->shape;
    bool is_one_layer = !unit->layered && kind_of_layer(shape) != TEXTURE_KIND_COUNT;
    if (use->uniform->kind != (is_one_layer ? kind_of_layer(shape) : shape->kind)) {
        report(check, RULE_IMAGE_UNIT_SHAPE, "%s on image unit %u has %s%s, which is a %s%s",
               use_text(use).text, use->index, is_one_layer ? "only one layer of " : "",
               object_text(use->texture).text, enum_text(shape->name).text,
               is_one_layer ? " and is bound with layered GL_FALSE" : "");
        if (use->uniform->kind == shape->kind || use->uniform->kind == kind_of_layer(shape))
            advise(check, "pass %s as `layered` to glBindImageTexture",
                   is_one_layer ? "GL_TRUE" : "GL_FALSE");
        return false;
    }
    const Image *image = texture_image(use->texture, 0, unit->level);
    int32_t layers = shape->faces > 1 ? shape->faces : shape->dimensions == 2 ? image->height : image->depth;
    if (!is_one_layer || unit->layer < layers)
        return true;
    report(check, RULE_IMAGE_UNIT_UNUSABLE, "%s on image unit %u has layer %d of %s, which has only %d",
           use_text(use).text, use->index, unit->layer, object_text(use->texture).text, layers);
    advise(check, "bind a layer that the texture has");
    return false;
}

/* Drivers choose the bits of an unsized format, and mostly choose such as will do. */
static bool check_texture_format(Check *check, const DrawUse *use, const Format *bound)
{
    const Texture *texture = use->texture;
    const Format *format = texture->shape->kind == TEXTURE_BUFFER
                               ? texture->buffer_format
                               : texture_image(texture, 0, use->image->level)->format;
    if (!format || (format->kind == FORMAT_UNSIZED && format->base != GL_RGB && format_is_color(format)))
        return true;
    if (format->base == GL_RGB ? format->internal_format != GL_R11F_G11F_B10F
                               : format->srgb || !format_is_color(format) || format_is_compressed(format)) {
        report(check, RULE_IMAGE_UNIT_UNUSABLE,
               "%s on image unit %u has %s, whose format %s is not one for images", use_text(use).text,
               use->index, object_text(texture).text, enum_text(format->internal_format).text);
        advise(
            check,
            "give the texture a linear colour format of one, two or four channels, or bind a view with one");
    } else if (format->bytes != bound->bytes) {
        report(check, RULE_IMAGE_UNIT_UNUSABLE,
               "%s on image unit %u is bound as %s, with texels of %d bytes, but %s is %s, with %d",
               use_text(use).text, use->index, enum_text(bound->internal_format).text, bound->bytes,
               object_text(texture).text, enum_text(format->internal_format).text, format->bytes);
        advise(check, "use %s in glBindImageTexture and in the shader's layout",
               enum_text(format->internal_format).text);
    } else {
        return true;
    }
    note_texture_image(check, texture, 0, use->image->level);
    return false;
}

static bool check_formats(Check *check, const DrawUse *use)
{
    const Format *bound = format_find(use->image->format);
    const SamplerUniform *uniform = use->uniform;
    if (!bound)
        return true;
    if (number_in_shader(bound) != uniform->number)
        report(check, RULE_IMAGE_UNIT_TYPE, "%s is of %s, but image unit %u is bound with the format %s",
               use_text(use).text, numbers_text(base_of_number(uniform->number)), use->index,
               enum_text(bound->internal_format).text);
    else if (uniform->format && uniform->format != bound->internal_format)
        report(check, RULE_IMAGE_UNIT_TYPE,
               "the layout of %s declares the format %s, but image unit %u is bound with %s",
               use_text(use).text, enum_text(uniform->format).text, use->index,
               enum_text(bound->internal_format).text);
    else
        return check_texture_format(check, use, bound);
    return false;
}

static bool check_access(Check *check, const DrawUse *use)
{
    GLenum access = use->image->access;
    if (!(use->access & (access == GL_READ_ONLY    ? ACCESS_WRITES
                         : access == GL_WRITE_ONLY ? ACCESS_READS
                                                   : 0)))
        return true;
    report(check, RULE_IMAGE_UNIT_ACCESS_MODE, "the shader %s %s, but image unit %u is bound as %s",
           access == GL_READ_ONLY ? "writes" : "reads", use_text(use).text, use->index,
           enum_text(access).text);
    return false;
}

static bool check_unit(Check *check, const DrawUse *use)
{
    const Texture *texture = use->texture;
    if (texture->opaque || texture->shape->kind == TEXTURE_EXTERNAL)
        return check_access(check, use);
    return (texture->shape->kind == TEXTURE_BUFFER || check_level(check, use)) && check_shape(check, use) &&
           check_formats(check, use) && check_access(check, use);
}

void check_image(Check *check, const DrawUse *use)
{
    if (!(use->access & ACCESS_CERTAIN) || (use->texture && check_unit(check, use)))
        return;
    if (!use->texture) {
        report(check, RULE_IMAGE_UNIT_UNUSABLE, "%s uses image unit %u, which has no texture",
               use_text(use).text, use->index);
        advise(check, "call glBindImageTexture(%u, ...); glBindTexture does not fill an image unit",
               use->index);
    }
    note_unit(check, use);
    if (use->image && use->image->bound_at)
        note(check, "the unit was %s at call %" PRIu64, use->texture ? "bound" : "emptied",
             use->image->bound_at);
}
