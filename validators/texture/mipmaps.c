/* glGenerateMipmap (GL 4.6 compatibility §8.14.4; ES 2.0 §3.7.11; ES 3.2 §8.14.4). */
#include "validators/format/support.h"
#include "validators/texture/address.h"
#include "validators/texture/completeness.h"
#include "validators/texture/handlers.h"

static const Feature renders_mipmaps = {.es = 30};
static const Feature srgb_mipmaps = {.extensions = {EXTENSION_NV_generate_mipmap_sRGB}};
static const Feature needs_base_level = {.es = 30, .webgl = 1};

static bool has_mipmaps(const Check *check, const TextureTarget *shape)
{
    (void)check;
    return shape->mipmapped;
}

static void report_base_flaw(Check *check, const Texture *texture, Flaw flaw)
{
    /* On ES 3 it is the format of an undefined level that is at fault, and an empty level has one. */
    bool is_error = has(check, &needs_base_level) && (flaw.kind == FLAW_MISSING || check->target->webgl);
    if (texture->shape->cube)
        report(check, RULE_MIPMAP_CUBE, "texture %u is not cube complete: %s", texture->object.name,
               flaw_text(texture, flaw).text);
    else
        report(check, is_error ? RULE_MIPMAP_BASE_MISSING : RULE_MIPMAP_NO_EFFECT,
               "texture %u has nothing to make mipmaps from: %s", texture->object.name,
               flaw_text(texture, flaw).text);
    mention(check, texture);
    note_flaw(check, texture, flaw);
}

/* Why the target refuses to make mipmaps of an image, or null. */
static const char *format_fault(const Check *check, const Image *image)
{
    const Target *target = check->target;
    const Format *format = image->format;
    const Format *effective = effective_format(target, image);
    if (!target->es)
        return NULL;
    if (format_is_compressed(format))
        return "compressed";
    if (!format_is_color(format))
        return "not a colour format";
    /* EXT_sRGB, "Additions to Chapter 3". */
    if (!has(check, &renders_mipmaps))
        return format->srgb && !has(check, &srgb_mipmaps) ? "an sRGB format" : NULL;
    if (format->kind == FORMAT_UNSIZED)
        return NULL;
    if (!format_is_filterable(target, effective))
        return "not filterable";
    return format_is_color_renderable(target, effective) ? NULL : "not colour-renderable";
}

static bool is_astc(const Format *format)
{
    GLenum name = format->internal_format;
    return (name >= GL_COMPRESSED_RGBA_ASTC_4x4 && name <= GL_COMPRESSED_RGBA_ASTC_12x12) ||
           (name >= GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4 && name <= GL_COMPRESSED_SRGB8_ALPHA8_ASTC_12x12);
}

static void check_format(Check *check, const Texture *texture, const Image *image)
{
    const Format *format = image->format;
    const char *fault = format_fault(check, image);
    if (fault)
        report(check, RULE_MIPMAP_FORMAT, "%s is %s, so %s cannot make mipmaps of texture %u",
               enum_text(image->internal_format).text, fault, check->target->name, texture->object.name);
    else if (format_is_integer(format) || format_has_stencil(format) || is_astc(format))
        report(check, RULE_MIPMAP_UNFILTERABLE,
               "texture %u is %s, of which drivers may refuse to make mipmaps", texture->object.name,
               enum_text(image->internal_format).text);
    else
        return;
    mention(check, texture);
    note_texture_image(check, texture, 0, texture_base_level(texture));
}

static void check_generate(Check *check)
{
    const Texture *texture = check_address(check, has_mipmaps).texture;
    /* Drivers refuse more than the specifications do, and the levels must be known. */
    doubt(check);
    if (!texture || texture->opaque)
        return;
    Flaw flaw = texture_base_flaw(check->target, texture);
    if (flaw.kind)
        report_base_flaw(check, texture, flaw);
    const Image *image = texture_image(texture, 0, texture_base_level(texture));
    if (!flaw.kind && is_restricted_npot(check->target, image)) {
        report(check, RULE_MIPMAP_NPOT, "texture %u is %dx%d, and %s makes mipmaps only of powers of two",
               texture->object.name, image->width, image->height, check->target->name);
        mention(check, texture);
        note_texture_image(check, texture, 0, texture_base_level(texture));
    }
    if (image->defined && image->format && (!flaw.kind || check->target->es))
        check_format(check, texture, image);
}

static void apply_generate(Check *check)
{
    Texture *texture = addressed_texture(check);
    for (int face = 0; texture && face < texture->shape->faces; face++)
        texture_generate_levels(check, texture, face);
}

const Handler texture_mipmap_handlers[] = {
    {FOR(FN_glGenerateMipmap, FN_glGenerateMipmapOES, FN_glGenerateTextureMipmap,
         FN_glGenerateTextureMipmapEXT, FN_glGenerateMultiTexMipmapEXT),
     check_generate, apply_generate},
    {0},
};
