/* Whether the programs in use can run at all: their samplers, and how a pipeline combines them. GL 4.6
 * compatibility §11.1.3.12; ES 3.2 §11.1.3.11. A verdict holds until one of the programs changes. */
#include <inttypes.h>

#include "validators/program/handlers.h"

const Feature exact_interfaces = {.es = 31};

/* The samplers that have been seen on each unit. */
typedef struct UnitUsers {
    struct {
        const Program *program;
        const SamplerUniform *sampler;
    } first[MAX_UNITS];
    uint64_t taken[MAX_UNITS / 64];
} UnitUsers;

static void note_sampler(Check *check, const Program *program, const SamplerUniform *sampler)
{
    mention(check, program);
    if (sampler->set_at)
        note(check, "%s was set to unit %d at call %" PRIu64, sampler->name, sampler->unit, sampler->set_at);
    else
        note(check, "%s has not been set since the link, and so has unit %d", sampler->name, sampler->unit);
}

/* GL 4.6 compatibility §7.11. */
static bool check_samplers(Check *check, const Program *program, UnitUsers *users)
{
    static const Feature bindless = {.extensions = {EXTENSION_ARB_bindless_texture,
                                                    EXTENSION_NV_bindless_texture,
                                                    EXTENSION_IMG_bindless_texture}};
    for (size_t i = 0; i < program->sampler_count; i++) {
        const SamplerUniform *sampler = &program->samplers[i];
        GLint unit = sampler->unit;
        if (unit < 0 || unit >= MAX_UNITS)
            continue;
        if (!(users->taken[unit / 64] >> unit % 64 & 1)) {
            users->taken[unit / 64] |= UINT64_C(1) << unit % 64;
            users->first[unit].program = program;
            users->first[unit].sampler = sampler;
        }
        const SamplerUniform *first = users->first[unit].sampler;
        if (first->type == sampler->type)
            continue;
        /* One that was never set may be waiting for a handle, and have no unit at all. */
        if ((!first->set_at || !sampler->set_at) && target_has(&check->context->live, &bindless))
            await_driver(check, FOR_ALL_TARGETS);
        report(check, RULE_SAMPLER_UNIT_SHARED, "%s %s and %s %s both use texture unit %d", first->type->name,
               first->name, sampler->type->name, sampler->name, unit);
        note_sampler(check, users->first[unit].program, first);
        note_sampler(check, program, sampler);
        return false;
    }
    return true;
}

static void check_program(Check *check, Program *program)
{
    if (program->valid_after == program->changes)
        return;
    UnitUsers users;
    memset(users.taken, 0, sizeof users.taken);
    if (check_samplers(check, program, &users))
        program->valid_after = program->changes;
}

static unsigned stages_held(const Pipeline *pipeline, const Program *program)
{
    unsigned stages = 0;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        stages |= (unsigned)(pipeline->stages[stage] == program) << stage;
    return stages & program->stages;
}

static bool check_member(Check *check, const Pipeline *pipeline, const Program *program)
{
    unsigned left_out = program->stages & ~stages_held(pipeline, program);
    if (program->stages_known && left_out)
        report(check, RULE_PIPELINE_INVALID, "%s uses %s, but not the %s that was linked into it",
               object_text(pipeline).text, object_text(program).text, shader_kind(__builtin_ctz(left_out)));
    else if (program_property(program, GL_PROGRAM_SEPARABLE) == GL_FALSE)
        report(check, RULE_PIPELINE_NOT_SEPARABLE,
               "%s uses %s, which was linked again without GL_PROGRAM_SEPARABLE", object_text(pipeline).text,
               object_text(program).text);
    else
        return true;
    mention(check, pipeline);
    mention_link(check, program);
    return false;
}

/* No program may come between two stages of another, and neighbours must fit. */
static bool check_order(Check *check, const Pipeline *pipeline)
{
    static const Stage order[] = {STAGE_VERTEX, STAGE_TESS_CONTROL, STAGE_TESS_EVALUATION, STAGE_GEOMETRY,
                                  STAGE_FRAGMENT};
    const Program *previous = NULL;
    unsigned passed = 0;
    for (size_t i = 0; i < COUNT_OF(order); passed |= 1U << order[i++]) {
        const Program *program = program_of_stage(&check->context->programs, order[i]);
        if (!program || !program->stages_known)
            continue;
        if (previous && program != previous && stages_held(pipeline, program) & passed) {
            report(check, RULE_PIPELINE_INVALID, "in %s, %s comes between two stages of %s",
                   object_text(pipeline).text, object_text(previous).text, object_text(program).text);
            mention(check, pipeline);
            mention(check, previous);
            mention(check, program);
            return false;
        }
        if (previous && program != previous && check->does->effect != EFFECT_DISPATCH &&
            !check_interface(check, previous, program))
            return false;
        previous = program;
    }
    return true;
}

static void check_pipeline(Check *check, Pipeline *pipeline)
{
    static const Feature refuses_empty = {.gl = 45, .es = 31};
    uint64_t changes = 0;
    bool is_empty = true;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        changes += pipeline->stages[stage] ? pipeline->stages[stage]->changes : 0;
        is_empty &= !pipeline->stages[stage];
    }
    if (is_empty && has(check, &refuses_empty)) {
        /* The stages of an extension are not followed. */
        if (target_has_extension(&check->context->live, EXTENSION_NV_mesh_shader))
            await_driver(check, FOR_ALL_TARGETS);
        report(check, RULE_PIPELINE_INVALID, "%s has no program for any stage", object_text(pipeline).text);
        mention(check, pipeline);
    }
    if (pipeline->valid_after == changes)
        return;
    UnitUsers users;
    memset(users.taken, 0, sizeof users.taken);
    bool is_valid = check_order(check, pipeline) && check_combined_limits(check);
    for (Stage stage = 0; is_valid && stage < STAGE_COUNT; stage++) {
        const Program *program = program_of_stage(&check->context->programs, stage);
        /* A program whose stages are unknown may have none of those that it was given. */
        is_valid = !program || (check_member(check, pipeline, program) &&
                                (!program->stages_known || check_samplers(check, program, &users)));
    }
    /* Only ES and only draws need interfaces to match. */
    if (is_valid && check->does->effect != EFFECT_DISPATCH &&
        (has(check, &exact_interfaces) || !some_target_has(check, &exact_interfaces)))
        pipeline->valid_after = changes;
}

/* The fixed pipeline samples the target that has priority among those enabled on a unit. */
static void check_fixed_texturing(Check *check, const Program *program)
{
    const TextureState *state = &check->context->texture;
    for (size_t i = 0; i < program->sampler_count; i++) {
        const SamplerUniform *sampler = &program->samplers[i];
        if (sampler->unit < 0 || sampler->unit >= 32 || !(state->enabled_units >> sampler->unit & 1))
            continue;
        TextureKind kind = __builtin_ctz(state->units[sampler->unit].enabled);
        if (kind == sampler->kind)
            continue;
        await_driver(check, FOR_AUTO);
        report(check, RULE_SAMPLER_UNIT_SHARED,
               "%s %s uses texture unit %d, where the fixed pipeline samples %s", sampler->type->name,
               sampler->name, sampler->unit, enum_text(texture_targets[kind].name).text);
        note_sampler(check, program, sampler);
    }
}

void check_executables(Check *check)
{
    const ProgramState *state = &check->context->programs;
    if (state->unfollowed)
        return;
    if (state->program)
        check_program(check, state->program);
    else if (state->pipeline)
        check_pipeline(check, state->pipeline);
    if (state->program && check->context->texture.enabled_units && program_of_stage(state, STAGE_VERTEX) &&
        !program_of_stage(state, STAGE_FRAGMENT) && check->does->effect != EFFECT_DISPATCH &&
        !(check->context->draw.switches.enabled & (SWITCHES_FRAGMENT | SWITCH_RASTERIZER_DISCARD)))
        check_fixed_texturing(check, state->program);
}
