/* A draw samples an image that it writes (GL 4.6 compatibility §8.14.2.1 and §9.3.1). */
#include <inttypes.h>

#include "validators/draw/lookup.h"
#include "validators/texture/completeness.h"

/* These define a draw that reads some texels and writes others. */
static const Feature disjoint_texels = {
    .gl = 45, .extensions = {EXTENSION_ARB_texture_barrier, EXTENSION_NV_texture_barrier}};

static bool samples_level(const Lookup *lookup, int level)
{
    int base = texture_base_level(lookup->texture);
    bool mipmaps = filter_uses_mipmaps(lookup_settings(lookup)->values[SETTING_MIN_FILTER]);
    return level == base || (mipmaps && level > base && level <= texture_last_level(lookup->texture));
}

static bool writes_color(const Context *context, int slot)
{
    const Framebuffer *framebuffer = context->framebuffer.draw;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++)
        if (framebuffer->draw_buffers[i] == slot_point(slot) &&
            !(context->draw.switches.colors_masked >> i & 1))
            return true;
    return false;
}

/* Renderers test against the depth that they sample, and write stencil beside it, and drivers allow both. */
static bool writes_what_is_read(const Context *context, const Lookup *lookup, int slot)
{
    const DrawSwitches *switches = &context->draw.switches;
    if (slot < MAX_COLOR_ATTACHMENTS)
        return writes_color(context, slot);
    return slot == SLOT_DEPTH && switches->enabled & SWITCH_DEPTH_TEST && !switches->depth_masked &&
           lookup->texture->settings.values[SETTING_DEPTH_STENCIL_MODE] != GL_STENCIL_INDEX;
}

/* Which layer a shader reads cannot be known. */
static bool may_be_defined(const Check *check, const Lookup *lookup, const Attachment *attachment)
{
    const TextureTarget *shape = lookup->texture->shape;
    bool one_of_layers = (shape->array || shape->kind == TEXTURE_3D) && !attachment->layered;
    return (check->context->draw.uses_barriers || one_of_layers) && has(check, &disjoint_texels);
}

static void word_feedback(Check *check, const Lookup *lookup, int slot)
{
    const Framebuffer *framebuffer = check->context->framebuffer.draw;
    const Attachment *attachment = &framebuffer->attachments[slot];
    word(check,
         "feedback loop: unit %u samples level %d of texture %u, which is also %s of draw framebuffer %u",
         lookup->unit, attachment->level, lookup->texture->object.name, enum_text(slot_point(slot)).text,
         framebuffer->object.name);
    note_lookup(check, lookup);
    mention(check, framebuffer);
    note(check, "it was attached at call %" PRIu64 ", and the framebuffer was bound at call %" PRIu64,
         attachment->set_at, check->context->framebuffer.draw_bound_at);
    if (attachment->level > texture_base_level(lookup->texture)) {
        note_setting(check, lookup_settings(lookup), SETTING_MIN_FILTER);
        advise(check,
               "to read level %d alone, make it GL_TEXTURE_BASE_LEVEL and set GL_TEXTURE_MIN_FILTER to "
               "GL_LINEAR",
               attachment->level - 1);
    } else if (slot == SLOT_DEPTH && !check->target->webgl) {
        advise(check, "call glDepthMask(GL_FALSE), or sample a copy of the depth");
    }
}

void check_feedback(Check *check, const Lookup *lookup)
{
    const Framebuffer *framebuffer = check->context->framebuffer.draw;
    for (uint32_t slots = framebuffer->attached; slots; slots &= slots - 1) {
        int slot = __builtin_ctz(slots);
        const Attachment *attachment = &framebuffer->attachments[slot];
        if (attachment->texture != lookup->texture || framebuffer->opaque ||
            !samples_level(lookup, attachment->level))
            continue;
        bool refused = check->target->webgl;
        if (!refused &&
            (!writes_what_is_read(check->context, lookup, slot) || may_be_defined(check, lookup, attachment)))
            continue;
        if (violate(check, refused ? RULE_DRAW_FEEDBACK_WEBGL : RULE_DRAW_FEEDBACK))
            word_feedback(check, lookup, slot);
        return;
    }
}
