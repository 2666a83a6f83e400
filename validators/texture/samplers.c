/* Sampler objects (GL 4.6 compatibility §8.2 and §8.3). */
#include "validators/texture/address.h"
#include "validators/texture/handlers.h"
#include "validators/texture/parameters.h"

/* A generated name gets its object at its first use, which no call can tell from having it at once. */
static void apply_create(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        GLuint name = name_at(check, i);
        if (!name)
            continue;
        Sampler *sampler = object_create(check, OBJECT_SAMPLER, name, sizeof *sampler, NULL);
        sampler->settings = default_settings(NULL);
        sampler->changed_at = check->call->n;
    }
}

static void apply_delete(Check *check)
{
    TextureState *state = &check->context->texture;
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        GLuint name = name_at(check, i);
        const Sampler *sampler = object_find(check->context, OBJECT_SAMPLER, name);
        if (!sampler)
            continue;
        for (GLuint unit = 0; unit < state->units_used; unit++)
            if (state->units[unit].sampler == sampler)
                object_assign(&state->units[unit].sampler, NULL);
        object_delete(check, OBJECT_SAMPLER, name);
    }
}

static const Sampler *check_sampler_exists(Check *check, GLuint name)
{
    const Sampler *sampler = object_find(check->context, OBJECT_SAMPLER, name);
    if (sampler)
        return sampler;
    report(check, RULE_SAMPLER_NAME, "%u is not the name of a sampler", name);
    explain_name(check, OBJECT_SAMPLER, name);
    return NULL;
}

static void check_bind(Check *check)
{
    check_unit_number(check, arg_uint(check, ARG_unit), INVALID_VALUE);
    if (arg_uint(check, ARG_sampler))
        check_sampler_exists(check, arg_uint(check, ARG_sampler));
}

static void bind_sampler(Check *check, GLuint unit, GLuint name)
{
    TextureState *state = &check->context->texture;
    Sampler *sampler = name ? object_find(check->context, OBJECT_SAMPLER, name) : NULL;
    if ((sampler || !name) && texture_unit(state, unit)->sampler != sampler)
        object_assign(&use_unit(state, unit)->sampler, sampler);
}

static void apply_bind(Check *check)
{
    bind_sampler(check, arg_uint(check, ARG_unit), arg_uint(check, ARG_sampler));
}

static void check_bind_many(Check *check)
{
    for (size_t i = 0, count = check_unit_range(check) ? units_to_bind(check) : 0; i < count; i++)
        if (name_to_bind(check, i))
            check_sampler_exists(check, name_to_bind(check, i));
}

static void apply_bind_many(Check *check)
{
    for (size_t i = 0, count = units_to_bind(check); i < count; i++)
        bind_sampler(check, arg_uint(check, ARG_first) + (GLuint)i, name_to_bind(check, i));
}

static void check_sampler_parameter(Check *check)
{
    const Sampler *sampler = check_sampler_exists(check, arg_uint(check, ARG_sampler));
    if (!check_parameter(check))
        mention(check, sampler);
}

static void apply_sampler_parameter(Check *check)
{
    Sampler *sampler = object_find(check->context, OBJECT_SAMPLER, arg_uint(check, ARG_sampler));
    if (sampler && store_parameter(check, &sampler->settings))
        sampler->changed_at = check->call->n;
}

const Handler sampler_handlers[] = {
    {FOR(FN_glGenSamplers, FN_glCreateSamplers), check_name_count, apply_create},
    {FOR(FN_glDeleteSamplers), check_name_count, apply_delete},
    {FOR(FN_glBindSampler), check_bind, apply_bind},
    {FOR(FN_glBindSamplers), check_bind_many, apply_bind_many, .partial = true},
    {FOR(FN_glSamplerParameteri, FN_glSamplerParameterf, FN_glSamplerParameteriv, FN_glSamplerParameterfv,
         FN_glSamplerParameterIiv, FN_glSamplerParameterIuiv),
     check_sampler_parameter, apply_sampler_parameter},
    {FOR(FN_glGetSamplerParameteriv, FN_glGetSamplerParameterfv, FN_glGetSamplerParameterIiv,
         FN_glGetSamplerParameterIuiv),
     check_sampler_parameter},
    {0},
};
