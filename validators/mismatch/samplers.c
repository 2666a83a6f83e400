/* A sampler's type against its texture. GL 4.6 core §11.1.3.5; GLSL 4.50 §8.9. */
#include "validators/mismatch/handlers.h"
#include "validators/texture/completeness.h"

/* Programs fill the units that a material leaves unused with one such texel, and branch around them. */
static bool is_stand_in(const DrawUse *use, const Image *base)
{
    return use->program->sampler_count > 1 && base->width == 1 && base->height == 1 && base->format &&
           base->format->number == NUMBER_UNORM && format_is_color(base->format);
}

static bool reads_stencil(const Texture *texture, const Format *format)
{
    return format->base == GL_STENCIL_INDEX ||
           (format->base == GL_DEPTH_STENCIL &&
            texture->settings.values[SETTING_DEPTH_STENCIL_MODE] == GL_STENCIL_INDEX);
}

static bool check_number(Check *check, const DrawUse *use, const Format *format)
{
    const GlslType *type = use->uniform->type;
    bool is_stencil = reads_stencil(use->texture, format);
    NumberType number = is_stencil ? NUMBER_UINT : number_in_shader(format);
    if (number == type->number)
        return true;
    if (violate_either(check, RULE_SAMPLER_TYPE, RULE_DRAW_SAMPLER_TYPE))
        word(check, "%s reads %s values, but texture %u on unit %u is %s%s%s", use_text(use).text,
             number_type_name(type->number), use->texture->object.name, use->index,
             enum_text(format->internal_format).text, is_stencil ? " and gives its stencil" : "",
             refusal_text(check).text);
    return false;
}

static bool check_comparison(Check *check, const DrawUse *use, const Format *format)
{
    const TextureSettings *settings = use->sampler ? &use->sampler->settings : &use->texture->settings;
    bool is_depth = format_has_depth(format) && !reads_stencil(use->texture, format);
    bool compares = is_depth && settings->values[SETTING_COMPARE_MODE] != GL_NONE;
    if (compares == use->uniform->type->is_shadow || use->texture->shape->multisample)
        return true;
    if (!is_depth) {
        report(check, RULE_SAMPLER_COMPARE_MODE,
               "%s is a shadow sampler, but texture %u on unit %u is %s, which has no depth to compare",
               use_text(use).text, use->texture->object.name, use->index,
               enum_text(format->internal_format).text);
        advise(check, "bind the depth texture on this unit, or set the uniform to the unit that has it");
        return false;
    }
    const void *owner = use->sampler ? (const void *)use->sampler : use->texture;
    report(check, RULE_SAMPLER_COMPARE_MODE,
           "%s is %s shadow sampler, but GL_TEXTURE_COMPARE_MODE is %s in %s on unit %u", use_text(use).text,
           compares ? "no" : "a", compares ? "GL_COMPARE_REF_TO_TEXTURE" : "GL_NONE", object_text(owner).text,
           use->index);
    note_setting(check, settings, SETTING_COMPARE_MODE);
    advise(check, "set GL_TEXTURE_COMPARE_MODE to %s with %s, or declare a %s sampler",
           compares ? "GL_NONE" : "GL_COMPARE_REF_TO_TEXTURE",
           use->sampler ? "glSamplerParameteri" : "glTexParameteri", compares ? "shadow" : "plain");
    return false;
}

void check_sampler(Check *check, const DrawUse *use)
{
    const Texture *texture = use->texture;
    int level = texture_base_level(texture);
    const Image *base = texture_image(texture, 0, level);
    const Format *format = texture->shape->kind == TEXTURE_BUFFER ? texture->buffer_format : base->format;
    /* An incomplete texture has had its finding from draw/, and gives zeros whatever its format. */
    if (!format || texture->opaque || texture->complete_under != check->target ||
        (is_stand_in(use, base) && !check->target->webgl))
        return;
    if (check_number(check, use, format) && check_comparison(check, use, format))
        return;
    note_unit(check, use);
    note_texture_image(check, texture, 0, level);
}
