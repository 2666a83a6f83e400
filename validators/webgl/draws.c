/* What WebGL demands of the program at a draw, and the order in which its other demands are checked. */
#include <inttypes.h>

#include "api/draws.h"
#include "validators/program/uses.h"
#include "validators/webgl/handlers.h"

/* WebGL 1.0 "Transferring vertices when current program is null" and "Current program invalidated upon
 * unsuccessful link". */
static void check_program_usable(Check *check)
{
    const ProgramState *state = &check->context->programs;
    if (!state->program && !state->pipeline) {
        report(check, RULE_WEBGL_NO_PROGRAM, "no program is in use, which %s requires", check->target->name);
    } else if (state->program && state->program->link == LINK_FAILED) {
        report(check, RULE_WEBGL_NO_PROGRAM,
               "%s failed to link at call %" PRIu64 ", after which %s cannot draw with it",
               object_text(state->program).text, state->program->linked_at, check->target->name);
        mention(check, state->program);
        advise(check, "link the new shaders into another program, and use that only if it links");
    }
}

static void check_block(Check *check, const DrawUse *use, void *user)
{
    (void)user;
    check_not_feedback_buffer(check, use->range.buffer, "to a uniform block that the draw reads");
}

static void check_interfaces(Check *check, const Program *program)
{
    if (check->target->webgl == 1) {
        if (has_arg(check, ARG_instancecount))
            check_divisors(check, program);
        return;
    }
    check_attribute_sources(check, program);
    visit_uses(check, VIA_UNIFORM_BLOCK, check_block, NULL);
}

static void check_draw(Check *check)
{
    if (!check->target->webgl || check->in_list)
        return;
    const Context *context = check->context;
    if (has_arg(check, ARG_indices) && draw_count(check->call) == 1 && context->arrays.bound->elements)
        check_offset(check, (int64_t)draw_at(check->call, 0).indices.address);
    check_program_usable(check);
    check_attribute_buffers(check);
    check_stencil_faces(check);
    if (context->feedback.bound->begun_at)
        check_recorded_buffers(check);
    if (context->programs.program && context->programs.program->known)
        check_interfaces(check, context->programs.program);
}

const Handler webgl_draw_handlers[] = {{.serves = function_draws_arrays, .check = check_draw}, {0}};
