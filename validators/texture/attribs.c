/* What glPushAttrib keeps of textures (GL 4.6 compatibility §21.6): GL_ENABLE_BIT the enables, and
 * GL_TEXTURE_BIT also the active unit, the bindings and the parameters of the bound textures. */
#include <string.h>

#include "validators/texture/handlers.h"

typedef struct SavedUnit {
    uint16_t enabled;
    GLuint names[TEXTURE_KIND_COUNT];
    TextureSettings settings[TEXTURE_KIND_COUNT]; /* where the name is not 0 */
} SavedUnit;

typedef struct SavedTextures {
    GLuint active_unit, unit_count;
    TextureSettings defaults[TEXTURE_KIND_COUNT];
    SavedUnit units[];
} SavedTextures;

static void apply_push(Check *check)
{
    if (!(arg_uint(check, ARG_mask) & (GL_TEXTURE_BIT | GL_ENABLE_BIT)))
        return;
    const TextureState *state = &check->context->texture;
    SavedTextures *saved =
        attrib_save(check, ATTRIB_TEXTURE, sizeof *saved + state->units_used * sizeof(SavedUnit), NULL);
    if (!saved)
        return;
    saved->active_unit = state->active_unit;
    saved->unit_count = state->units_used;
    for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
        saved->defaults[kind] = state->defaults[kind]->settings;
    for (GLuint unit = 0; unit < saved->unit_count; unit++) {
        saved->units[unit].enabled = state->units[unit].enabled;
        for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++) {
            const Texture *texture = state->units[unit].bound[kind];
            if (texture) {
                saved->units[unit].names[kind] = texture->object.name;
                saved->units[unit].settings[kind] = texture->settings;
            }
        }
    }
}

static void restore_settings(Check *check, Texture *texture, const TextureSettings *settings)
{
    if (memcmp(texture->settings.values, settings->values, sizeof settings->values) != 0)
        texture_changed(check, texture);
    texture->settings = *settings;
}

/* A binding is a name, so that of a texture which has been deleted since makes a new one. */
static void restore_bindings(Check *check, GLuint unit, const SavedUnit *saved)
{
    for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++) {
        GLuint name = saved->names[kind];
        Texture *texture = name ? texture_for_target(check, name, texture_targets[kind].name) : NULL;
        bind_texture(&check->context->texture, unit, kind, texture);
        if (texture)
            restore_settings(check, texture, &saved->settings[kind]);
    }
}

static void apply_pop(Check *check)
{
    static const SavedUnit unused;
    GLbitfield mask = 0;
    const SavedTextures *saved = attrib_saved(check, ATTRIB_TEXTURE, &mask);
    if (!saved)
        return;
    TextureState *state = &check->context->texture;
    for (GLuint unit = 0; unit < state->units_used; unit++) {
        const SavedUnit *saved_unit = unit < saved->unit_count ? &saved->units[unit] : &unused;
        set_enabled_kinds(state, unit, saved_unit->enabled);
        if (mask & GL_TEXTURE_BIT)
            restore_bindings(check, unit, saved_unit);
    }
    if (!(mask & GL_TEXTURE_BIT))
        return;
    state->active_unit = saved->active_unit;
    for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
        restore_settings(check, state->defaults[kind], &saved->defaults[kind]);
}

const Handler texture_attrib_handlers[] = {
    {FOR(FN_glPushAttrib), NULL, apply_push},
    {FOR(FN_glPopAttrib), NULL, apply_pop},
    {0},
};
