/* The shaders against the state, at each draw and dispatch. */
#include <inttypes.h>
#include <stdio.h>

#include "api/draws.h"
#include "validators/mismatch/handlers.h"

static const Feature refuses_mismatches = {.webgl = 2};

bool violate_either(Check *check, RuleId warning, RuleId error)
{
    forget_latest(check);
    if (has(check, &refuses_mismatches))
        return violate(check, error);
    return !some_target_has(check, &refuses_mismatches) && violate(check, warning);
}

ObjectText refusal_text(const Check *check)
{
    ObjectText text = {""};
    if (has(check, &refuses_mismatches))
        snprintf(text.text, sizeof text.text, ", which %s refuses", check->target->name);
    return text;
}

void note_unit(Check *check, const DrawUse *use)
{
    mention(check, use->texture);
    mention(check, use->sampler);
    mention(check, use->program);
    if (use->uniform->set_at)
        note(check, "uniform %s was set to unit %u at call %" PRIu64, use->uniform->name, use->index,
             use->uniform->set_at);
    else
        note(check, "uniform %s has named unit %u since the link", use->uniform->name, use->index);
}

static void check_use(Check *check, const DrawUse *use, void *user)
{
    (void)user;
    if (use->via == VIA_SAMPLER)
        check_sampler(check, use);
    else if (use->via == VIA_IMAGE)
        check_image(check, use);
    else
        check_block(check, use);
}

static void check_run(Check *check)
{
    const ProgramState *state = &check->context->programs;
    if ((!state->program && !state->pipeline) || state_is_unchanged(check))
        return;
    /* WebGL has its errors even for a draw of nothing. */
    if (!check->target->webgl && (has_error(check) || call_draws_nothing(check->call)))
        return;
    RunningPrograms running = running_programs(check);
    for (size_t i = 0; i < running.count; i++) {
        const Program *program = running.items[i];
        if (!program->known)
            continue;
        check_link_is_current(check, program);
        check_uniforms_are_set(check, program);
        if (check->does->effect == EFFECT_DISPATCH)
            continue;
        if (function_has(check->call->function, FLAG_READS_ARRAYS) && !check->in_list)
            check_attributes(check, program);
        if (program == program_of_stage(state, STAGE_FRAGMENT) || check->target->webgl)
            check_outputs(check, program);
    }
    visit_uses(check, VIA_BLOCKS | VIA_SAMPLER | VIA_IMAGE, check_use, NULL);
}

static const Handler run_handlers[] = {{.serves = function_has_uses, .check = check_run}, {0}};

const Family mismatch_family = {
    .tables = (const Handler *const[]){draw_pointer_handlers, run_handlers, current_attribute_handlers,
                                       clear_type_handlers, late_setting_handlers, location_handlers,
                                       margin_handlers, NULL},
    .fact = learn_unreadable,
};
