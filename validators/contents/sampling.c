#include "validators/contents/sampling.h"

#include "validators/contents/branches.h"
#include "validators/contents/handlers.h"
#include "validators/contents/reading.h"
#include "validators/program/uses.h"
#include "validators/texture/completeness.h"

/* A bit for each level from `first` to `last`. */
static uint32_t level_bits(int first, int last)
{
    return (2U << last) - (1U << first);
}

/* A new render target is often drawn at its own size into the next, before its mipmaps are first made. */
static bool is_first_pass(const Check *check, const Texture *texture, int base)
{
    return check->context->framebuffer.draw->object.name &&
           texture_image(texture, 0, base)->defined_in_frame == current_frame(check);
}

static bool check_mipmaps(Check *check, Texture *texture, const TextureSettings *settings, int base, int last)
{
    GLint steps = settings->values[SETTING_MAX_LOD];
    uint32_t blank =
        texture->blank_levels & level_bits(base, steps < last - base ? base + (steps > 0 ? steps : 0) : last);
    if (!blank || blank >> base & 1 || is_first_pass(check, texture, base))
        return false;
    Part part = whole_level(texture, __builtin_ctz(blank));
    if (!check_defined(check, &part, "sampled as a mipmap"))
        return false;
    note_setting(check, settings, SETTING_MIN_FILTER);
    advise(check, "call glGenerateMipmap after writing level %d, or set GL_TEXTURE_MAX_LEVEL to %d", base,
           part.level - 1);
    return true;
}

bool check_sampled_content(Check *check, Texture *texture, const TextureSettings *settings,
                           const Program *program, const SamplerUniform *uniform)
{
    if (!texture->blank_levels && !is_on(check, RULE_IMAGE_PARTLY_WRITTEN))
        return false;
    Lookups lookups = uniform                           ? uniform_lookups(program, uniform)
                      : makes_fragments(check->context) ? LOOKUPS_FILTERED
                                                        : LOOKUPS_UNSURE;
    if (lookups == LOOKUPS_UNSURE)
        return false;
    int base = texture_base_level(texture);
    const Format *format = texture_image(texture, 0, base)->format;
    if (!format || (format_has_stencil(format) &&
                    (!format_has_depth(format) ||
                     texture->settings.values[SETTING_DEPTH_STENCIL_MODE] == GL_STENCIL_INDEX)))
        return false;
    bool chooses_level = lookups == LOOKUPS_AT_SOME_LEVEL;
    bool minifies = texture->shape->mipmapped && filter_uses_mipmaps(settings->values[SETTING_MIN_FILTER]);
    int last = chooses_level || minifies ? texture_last_level(texture) : base;
    while (last > base && !texture_image(texture, 0, last)->defined)
        last--;
    /* A texture may be streamed from its smallest level up. */
    if (texture->blank_levels >> base & 1 && last > base && level_bits(base, last) & ~texture->blank_levels)
        return false;
    Part part = whole_level(texture, base);
    return check_defined(check, &part, "sampled") ||
           (minifies && !chooses_level && last > base && check_mipmaps(check, texture, settings, base, last));
}

static Part unit_part(const ImageUnit *unit)
{
    Part part = whole_level(unit->texture, unit->level);
    if (unit->texture && !unit->layered && texture_layers(unit->texture, unit->level) > 1) {
        part.first_layer = unit->layer;
        part.layers = 1;
    }
    return part;
}

static void check_load(Check *check, const DrawUse *use, void *user)
{
    (void)user;
    if (!use->texture || !use->texture->contents)
        return;
    /* A shader may load what it has just stored, but an atomic operation builds on what was there. */
    if (use->access & ACCESS_MAY_WRITE && !(use->access & ACCESS_ATOMIC))
        return;
    Part part = unit_part(use->image);
    if (content_is_wanting(part_content(&part)) &&
        uniform_lookups(use->program, use->uniform) != LOOKUPS_UNSURE &&
        check_defined(check, &part, "loaded from")) {
        mention(check, use->program);
        note(check, "%s reads it through image unit %u", use_text(use).text, use->index);
    }
}

void follow_image_units(Check *check)
{
    if (!has_error(check))
        visit_uses(check, VIA_IMAGE, check_load, NULL);
    /* An older trace does not tell which units a program has. */
    const ImageUnits *units = &check->context->programs.image_units;
    for (size_t i = 0; i < units->count; i++) {
        Part part = unit_part(&units->items[i]);
        if (units->items[i].access != GL_READ_ONLY && content_is_wanting(part_content(&part)) &&
            is_last_check(check))
            part_write(&part);
    }
}
