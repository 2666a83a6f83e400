/* Selection and feedback. GL 4.6 compatibility §21.2, §21.3. */
#include <inttypes.h>

#include "validators/fixed/handlers.h"

static Selection *selection_of(const Check *check)
{
    return &check->context->fixed.selection;
}

static void note_mode(Check *check)
{
    const Selection *state = selection_of(check);
    note(check, "glRenderMode(%s) was call %" PRIu64, enum_text(state->mode).text, state->mode_at);
}

static void check_mode(Check *check)
{
    GLenum mode = arg_uint(check, ARG_mode);
    if (mode == GL_SELECT && !selection_of(check)->has_select_buffer)
        report(check, RULE_RENDER_MODE_BUFFER, "glSelectBuffer has not been called");
    else if (mode == GL_FEEDBACK && !selection_of(check)->has_feedback_buffer)
        report(check, RULE_RENDER_MODE_BUFFER, "glFeedbackBuffer has not been called");
}

static void apply_mode(Check *check)
{
    Selection *state = selection_of(check);
    state->mode = arg_uint(check, ARG_mode);
    state->mode_at = check->call->n;
    state->names = 0;
}

/* `variant` is the mode that the buffer is for. */
static void check_buffer(Check *check)
{
    if (selection_of(check)->mode != (GLenum)check->variant)
        return;
    report(check, RULE_RENDER_MODE_BUFFER, "the buffer cannot change while the mode is %s",
           enum_text(check->variant).text);
    note_mode(check);
}

static void apply_buffer(Check *check)
{
    Selection *state = selection_of(check);
    *(check->variant == GL_SELECT ? &state->has_select_buffer : &state->has_feedback_buffer) = true;
}

/* In the other modes, the calls on the name stack are ignored. */
static bool is_selecting(Check *check)
{
    if (check->context->core.stacks_uncertain)
        doubt(check);
    return selection_of(check)->mode == GL_SELECT && !check->context->core.stacks_uncertain;
}

static void check_top_name(Check *check)
{
    if (!is_selecting(check) || selection_of(check)->names)
        return;
    report(check, RULE_NAME_STACK, "the name stack is empty");
    name_codes(check, check->does->effect == EFFECT_POP ? STACK_UNDERFLOW : INVALID_OPERATION);
    note_mode(check);
}

static void check_push_name(Check *check)
{
    uint32_t names = selection_of(check)->names;
    if (!is_selecting(check) || within_limit(check, LIMIT_NAME_STACK_DEPTH, (int64_t)names + 1))
        return;
    report(check, RULE_NAME_STACK, "the name stack is full, with %u names", names);
    name_codes(check, STACK_OVERFLOW);
    note_mode(check);
}

static void apply_names(Check *check)
{
    Selection *state = selection_of(check);
    Effect effect = check->does->effect;
    if (state->mode == GL_SELECT)
        state->names = effect == EFFECT_PUSH                  ? state->names + 1
                       : effect == EFFECT_POP && state->names ? state->names - 1
                                                              : 0;
}

const Handler selection_handlers[] = {
    {FOR(FN_glRenderMode), check_mode, apply_mode},
    {FOR(FN_glSelectBuffer), check_buffer, apply_buffer, GL_SELECT},
    {FOR(FN_glFeedbackBuffer), check_buffer, apply_buffer, GL_FEEDBACK},
    {FOR(FN_glInitNames), NULL, apply_names},
    {FOR(FN_glPushName), check_push_name, apply_names},
    {FOR(FN_glPopName), check_top_name, apply_names},
    {FOR(FN_glLoadName), check_top_name},
    {0},
};
