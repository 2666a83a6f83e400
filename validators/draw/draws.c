/* The calls that draw: their primitive mode, and which textures they sample. */
#include "api/draws.h"
#include "validators/contents/sampling.h"
#include "validators/draw/lookup.h"
#include "validators/porting/advice.h"

static const Feature polygons = {.gl = 10, .legacy = true};
static const Feature adjacency = {
    .gl = 32,
    .es = 32,
    .extensions = {EXTENSION_ARB_geometry_shader4, EXTENSION_EXT_geometry_shader4,
                   EXTENSION_OES_geometry_shader, EXTENSION_EXT_geometry_shader}};
static const Feature patches = {.gl = 40,
                                .es = 32,
                                .extensions = {EXTENSION_ARB_tessellation_shader,
                                               EXTENSION_OES_tessellation_shader,
                                               EXTENSION_EXT_tessellation_shader}};

/* GL 4.6 compatibility §10.1. */
static void check_mode(Check *check, GLenum mode)
{
    if (mode <= GL_TRIANGLE_FAN)
        return;
    const Feature *feature = mode <= GL_POLYGON ? &polygons : mode < GL_PATCHES ? &adjacency : &patches;
    if (mode > GL_PATCHES) {
        report(check, RULE_DRAW_MODE, "%s is not a kind of primitive", enum_text(mode).text);
    } else if (!has(check, feature) && violate(check, RULE_DRAW_MODE)) {
        word(check, "%s cannot draw %s", check->target->name, enum_name_in_group(GROUP_PrimitiveType, mode));
        advise_enum(check, mode);
    }
}

/* A texture remembers that it was found complete, so that binding others costs no new verdict. */
static inline void check_lookup(Check *check, Lookup *lookup, TextureKind kind, bool draws)
{
    TextureState *state = &check->context->texture;
    Texture *texture = lookup->texture = texture_of_kind(state, lookup->unit, kind);
    lookup->sampler = texture_unit(state, lookup->unit)->sampler;
    uint64_t sampler_stamp = lookup->sampler ? lookup->sampler->changed_at : 0;
    if (texture->complete_under != check->target || texture->complete_with != sampler_stamp) {
        texture->sampled = true;
        if (!check_completeness(check, lookup))
            return;
        texture->complete_under = check->target;
        texture->complete_with = sampler_stamp;
    }
    if (draws && check->context->framebuffer.draw->attached)
        check_feedback(check, lookup);
    if (texture->contents &&
        check_sampled_content(check, texture, lookup_settings(lookup), lookup->program, lookup->uniform))
        note_lookup(check, lookup);
}

static void check_program(Check *check, const Program *program, bool draws)
{
    for (size_t i = 0; i < program->sampler_count; i++) {
        const SamplerUniform *uniform = &program->samplers[i];
        if (uniform->unit >= 0)
            check_lookup(check, &(Lookup){uniform->unit, .program = program, .uniform = uniform},
                         uniform->kind, draws);
    }
}

/* Of the targets that a unit has enabled, one counts (GL 4.6 compatibility §16.2). */
static void check_fixed_pipeline(Check *check)
{
    TextureState *state = &check->context->texture;
    if (check->context->draw.switches.enabled & SWITCHES_FRAGMENT || check->context->live.core)
        return;
    for (uint32_t units = state->enabled_units; units; units &= units - 1) {
        GLuint unit = __builtin_ctz(units);
        check_lookup(check, &(Lookup){unit}, __builtin_ctz(state->units[unit].enabled), true);
    }
}

static void check_pipeline(Check *check, const Pipeline *pipeline)
{
    for (Stage stage = 0; stage < STAGE_COMPUTE; stage++) {
        bool is_new = program_of_stage(&check->context->programs, stage) != NULL;
        for (Stage earlier = 0; earlier < stage; earlier++)
            is_new &= pipeline->stages[earlier] != pipeline->stages[stage];
        if (is_new)
            check_program(check, pipeline->stages[stage], true);
    }
}

static void check_sampling(Check *check)
{
    const ProgramState *state = &check->context->programs;
    if (has_error(check) || check->context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD)
        return;
    if (state->program)
        check_program(check, state->program, true);
    else if (state->pipeline)
        check_pipeline(check, state->pipeline);
    if (check->context->texture.enabled_units && !program_of_stage(state, STAGE_FRAGMENT))
        check_fixed_pipeline(check);
}

static void check_draw(Check *check)
{
    if (!functions[check->call->function]
             .parameters[role_position(check->call->function, ARG_mode)]
             .indirection)
        check_mode(check, arg_uint(check, ARG_mode));
    if (!call_draws_nothing(check->call) || check->target->webgl)
        check_sampling(check);
}

static void check_begin(Check *check)
{
    check_mode(check, arg_uint(check, ARG_mode));
    check_sampling(check);
}

static void check_dispatch(Check *check)
{
    const Program *program = program_of_stage(&check->context->programs, STAGE_COMPUTE);
    if (program)
        check_program(check, program, false);
}

static bool draws_primitives(FunctionId function)
{
    return function_draws_arrays(function) && function_takes(function, ARG_mode);
}

/* Bitmaps and pixel rectangles are textured too, but hardly ever on purpose, so that a texture which is not
 * applied to them does no harm. */
static bool draws_shapes(FunctionId function)
{
    return semantics[function].effect == EFFECT_DRAW && function_has(function, FLAG_RUNS_SHADERS) &&
           !function_has(function, FLAG_READS_ARRAYS);
}

static const Handler draw_handlers[] = {
    {.serves = draws_primitives, .check = check_draw},
    {.serves = draws_shapes, .check = check_sampling},
    {FOR(FN_glBegin), check_begin},
    {.serves = gives_coordinates, .check = check_coordinates, .only_doubts = true, .dormant = true},
    {FOR(FN_glDispatchCompute, FN_glDispatchComputeIndirect, FN_glDispatchComputeGroupSizeARB),
     check_dispatch},
    {0},
};

const Family draw_family = {
    (const Handler *const[]){draw_switch_handlers, assembly_handlers, draw_handlers, NULL}};
