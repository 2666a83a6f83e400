/* Which targets the fixed pipeline has enabled on each unit (GL 4.6 compatibility §16.2). */
#include "validators/texture/address.h"
#include "validators/texture/handlers.h"

static const Feature fixed_pipeline = {.gl = 10, .legacy = true, .es = 10, .es_until = 11};

void set_enabled_kinds(TextureState *state, GLuint unit, unsigned kinds)
{
    if (unit >= 32)
        return;
    use_unit(state, unit)->enabled = (uint16_t)kinds;
    state->enabled_units = (state->enabled_units & ~(UINT32_C(1) << unit)) | (uint32_t)(kinds != 0) << unit;
}

static void check_enable(Check *check)
{
    const TextureTarget *shape = texture_target(arg_uint(check, ARG_cap));
    if (!shape)
        return;
    if (shape->kind == TEXTURE_EXTERNAL && has_texture_target(check, shape))
        doubt(check);
    else if (!has(check, &fixed_pipeline))
        report(check, RULE_TEXTURE_ENABLE, "%s has no fixed pipeline, so %s cannot be enabled or disabled",
               check->target->name, enum_text(shape->name).text);
    else if (shape->kind > TEXTURE_1D || !has_texture_target(check, shape))
        report(check, RULE_TEXTURE_ENABLE, "the fixed pipeline of %s does not sample %s", check->target->name,
               enum_text(shape->name).text);
}

static void apply_enable(Check *check)
{
    const TextureTarget *shape = texture_target(arg_uint(check, ARG_cap));
    if (!shape || shape->kind > TEXTURE_1D)
        return;
    TextureState *state = &check->context->texture;
    GLuint unit = (GLuint)arg_or(check, ARG_index, state->active_unit);
    unsigned others = texture_unit(state, unit)->enabled & ~(1U << shape->kind);
    if (unit < (GLuint)check->context->limits[LIMIT_TEXTURE_UNITS])
        set_enabled_kinds(state, unit,
                          others | (unsigned)(check->does->effect == EFFECT_ENABLE) << shape->kind);
}

/* EXT_direct_state_access lets the indexed calls name a unit. */
const Handler texture_enable_handlers[] = {
    {FOR(FN_glEnable, FN_glDisable), check_enable, apply_enable},
    {FOR(FN_glEnablei, FN_glDisablei), NULL, apply_enable},
    {0},
};
