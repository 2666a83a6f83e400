#include "validators/texture/completeness.h"

#include <inttypes.h>
#include <stdio.h>

#include "validators/format/support.h"

const GLenum setting_names[SETTING_COUNT] = {
    [SETTING_MIN_FILTER] = GL_TEXTURE_MIN_FILTER,
    [SETTING_MAG_FILTER] = GL_TEXTURE_MAG_FILTER,
    [SETTING_WRAP_S] = GL_TEXTURE_WRAP_S,
    [SETTING_WRAP_T] = GL_TEXTURE_WRAP_T,
    [SETTING_COMPARE_MODE] = GL_TEXTURE_COMPARE_MODE,
    [SETTING_MAX_LOD] = GL_TEXTURE_MAX_LOD,
    [SETTING_BASE_LEVEL] = GL_TEXTURE_BASE_LEVEL,
    [SETTING_MAX_LEVEL] = GL_TEXTURE_MAX_LEVEL,
    [SETTING_DEPTH_STENCIL_MODE] = GL_DEPTH_STENCIL_TEXTURE_MODE,
    [SETTING_GENERATE_MIPMAP] = GL_GENERATE_MIPMAP,
};

static bool driver_chooses_bits(const Format *format)
{
    return format->kind == FORMAT_UNSIZED || format->kind == FORMAT_GENERIC;
}

/* Images must agree in their effective format. Where the driver chooses it, as for GL_RGBA beside GL_RGBA8,
 * they may well do so. */
static bool formats_differ(const Target *target, const Image *one, const Image *other)
{
    const Format *first = effective_format(target, one);
    const Format *second = effective_format(target, other);
    if (first == second || !first || !second)
        return false;
    if (!driver_chooses_bits(first) && !driver_chooses_bits(second))
        return true;
    return first->base != second->base || first->srgb != second->srgb || first->number != second->number;
}

static FlawKind compare_images(const Target *target, const Image *image, const Image *expected)
{
    if (!image->defined)
        return FLAW_MISSING;
    if (image->border != expected->border)
        return FLAW_BORDER;
    if (image->width != expected->width || image->height != expected->height ||
        image->depth != expected->depth)
        return FLAW_SIZE;
    return formats_differ(target, image, expected) ? FLAW_FORMAT : FLAW_NONE;
}

Flaw texture_level_flaw(const Target *target, const Texture *texture, int level)
{
    if (texture->opaque || texture->shape->kind == TEXTURE_BUFFER)
        return (Flaw){FLAW_NONE};
    const Image *first = texture_image(texture, 0, level);
    if (!first->defined)
        return (Flaw){FLAW_MISSING, .level = level};
    if (first->width <= 0 || first->height <= 0 || first->depth <= 0)
        return (Flaw){FLAW_EMPTY, .level = level};
    for (int face = 1; face < texture->shape->faces; face++) {
        FlawKind kind = compare_images(target, texture_image(texture, face, level), first);
        if (kind)
            return (Flaw){kind, face, level, .model_level = level};
    }
    return (Flaw){FLAW_NONE};
}

Flaw texture_base_flaw(const Target *target, const Texture *texture)
{
    return texture_level_flaw(target, texture, texture_base_level(texture));
}

Flaw texture_mipmap_flaw(const Target *target, const Texture *texture)
{
    Flaw flaw = texture_base_flaw(target, texture);
    if (flaw.kind || texture->opaque)
        return flaw;
    int base = texture_base_level(texture);
    int last = texture_last_level(texture);
    if (last < base)
        return (Flaw){FLAW_LEVEL_RANGE, .level = base};
    for (int level = base + 1; level <= last; level++) {
        Image expected = image_reduced(texture->shape, texture_image(texture, 0, base), level - base);
        for (int face = 0; face < texture->shape->faces; face++) {
            FlawKind kind = compare_images(target, texture_image(texture, face, level), &expected);
            if (kind)
                return (Flaw){kind, face, level, .model_level = base};
        }
    }
    return flaw;
}

/* ES 2.0 §3.7.11 and §3.8.2. */
bool is_restricted_npot(const Target *target, const Image *image)
{
    static const Feature restriction = {.es = 20, .es_until = 20};
    static const Feature relief = {
        .extensions = {EXTENSION_OES_texture_npot, EXTENSION_ARB_texture_non_power_of_two}};
    return (!is_power_of_two(image->width) || !is_power_of_two(image->height)) &&
           target_has(target, &restriction) && !target_has(target, &relief);
}

typedef struct Phrase {
    char text[48];
} Phrase;

static Phrase place_text(const Texture *texture, int face, int level)
{
    static const char *const faces[CUBE_FACES] = {"+X", "-X", "+Y", "-Y", "+Z", "-Z"};
    Phrase phrase;
    if (texture->shape->faces > 1 && face >= 0 && face < CUBE_FACES)
        snprintf(phrase.text, sizeof phrase.text, "level %d of face %s", level, faces[face]);
    else
        snprintf(phrase.text, sizeof phrase.text, "level %d", level);
    return phrase;
}

static Phrase size_text(const Texture *texture, const Image *image)
{
    Phrase phrase;
    if (texture->shape->dimensions == 1)
        snprintf(phrase.text, sizeof phrase.text, "%d wide", image->width);
    else if (texture->shape->dimensions == 2)
        snprintf(phrase.text, sizeof phrase.text, "%dx%d", image->width, image->height);
    else
        snprintf(phrase.text, sizeof phrase.text, "%dx%dx%d", image->width, image->height, image->depth);
    return phrase;
}

static void describe_formats(Text *text, const Image *image, const char *model_place, const Image *model)
{
    if (image->internal_format == model->internal_format)
        text_printf(text, "has type %s, but %s has %s", enum_text(image->type).text, model_place,
                    enum_text(model->type).text);
    else
        text_printf(text, "is %s, but %s is %s", enum_text(image->internal_format).text, model_place,
                    enum_text(model->internal_format).text);
}

static void describe_flaw(Text *text, const Texture *texture, Flaw flaw)
{
    const Image *image = texture_image(texture, flaw.face, flaw.level);
    const Image *model = texture_image(texture, 0, flaw.model_level);
    Phrase model_place = place_text(texture, 0, flaw.model_level);
    Image expected = image_reduced(texture->shape, model, flaw.level - flaw.model_level);
    text_printf(text, "%s ", place_text(texture, flaw.face, flaw.level).text);
    switch (flaw.kind) {
    case FLAW_MISSING:
        text_add(text, "is not defined");
        break;
    case FLAW_EMPTY:
        text_printf(text, "is empty (%s)", size_text(texture, image).text);
        break;
    case FLAW_SIZE:
        text_printf(text, "is %s, but must be %s as %s is %s", size_text(texture, image).text,
                    size_text(texture, &expected).text, model_place.text, size_text(texture, model).text);
        break;
    case FLAW_FORMAT:
        describe_formats(text, image, model_place.text, model);
        break;
    case FLAW_BORDER:
        text_printf(text, "has border %d, but %s has %d", image->border, model_place.text, model->border);
        break;
    case FLAW_LEVEL_RANGE:
        text_printf(text, "is GL_TEXTURE_BASE_LEVEL, but GL_TEXTURE_MAX_LEVEL is %d",
                    texture->settings.values[SETTING_MAX_LEVEL]);
        break;
    case FLAW_NONE:
        text_add(text, "is sound");
        break;
    }
}

FlawText flaw_text(const Texture *texture, Flaw flaw)
{
    Text text = {0};
    describe_flaw(&text, texture, flaw);
    FlawText result;
    snprintf(result.text, sizeof result.text, "%s", text_string(&text));
    text_free(&text);
    return result;
}

void note_texture_image(Check *check, const Texture *texture, int face, int level)
{
    const Image *image = texture_image(texture, face, level);
    if (image->defined)
        note(check, "%s was defined as %s at call %" PRIu64 ", with format %s",
             place_text(texture, face, level).text, size_text(texture, image).text, image->defined_at,
             enum_text(image->internal_format).text);
}

void note_setting(Check *check, const TextureSettings *settings, SettingId setting)
{
    GLint value = settings->values[setting];
    EnumText shown = value ? enum_text(value) : (EnumText){"GL_NONE"};
    if (setting == SETTING_BASE_LEVEL || setting == SETTING_MAX_LEVEL)
        snprintf(shown.text, sizeof shown.text, "%d", value);
    if (settings->set_at[setting])
        note(check, "%s was set to %s at call %" PRIu64, enum_text(setting_names[setting]).text, shown.text,
             settings->set_at[setting]);
    else
        note(check, "%s has its default, %s", enum_text(setting_names[setting]).text, shown.text);
}

void note_flaw(Check *check, const Texture *texture, Flaw flaw)
{
    note_texture_image(check, texture, flaw.face, flaw.level);
    if (flaw.face || flaw.level != flaw.model_level)
        note_texture_image(check, texture, 0, flaw.model_level);
    if (texture->settings.values[SETTING_BASE_LEVEL])
        note_setting(check, &texture->settings, SETTING_BASE_LEVEL);
    if (texture->settings.set_at[SETTING_MAX_LEVEL])
        note_setting(check, &texture->settings, SETTING_MAX_LEVEL);
}
