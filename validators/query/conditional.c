/* Conditional rendering. GL 4.6 core §10.9; NV_conditional_render. */
#include <inttypes.h>

#include "validators/arguments/sets.h"
#include "validators/query/handlers.h"

static void check_begin(Check *check)
{
    const QueryState *state = &check->context->queries;
    if (state->conditional_since) {
        report(check, RULE_CONDITIONAL_ORDER, "conditional rendering is in progress already");
        mention(check, state->condition);
        note(check, "it was begun at call %" PRIu64, state->conditional_since);
    }
    /* A name that was generated and never begun may count as a query of the wrong target. */
    bool is_generated = name_is_used(check->context, OBJECT_QUERY, arg_uint(check, ARG_id));
    const Query *query =
        check_query_exists(check, is_generated ? INVALID_VALUE | INVALID_OPERATION : INVALID_VALUE);
    check_query_inactive(check, query);
    if (!query || set_has(check, &set_QueryAsCondition, query->target))
        return;
    report(check, RULE_CONDITIONAL_QUERY, "query %u is a %s query, whose result is no condition",
           query->object.name, enum_text(query->target).text);
    mention(check, query);
    note(check, "it got its target at call %" PRIu64, query->object.created_at);
}

static void apply_begin(Check *check)
{
    QueryState *state = &check->context->queries;
    state->conditional_since = check->call->n;
    object_assign(&state->condition, object_find(check->context, OBJECT_QUERY, arg_uint(check, ARG_id)));
}

static void check_end(Check *check)
{
    const QueryState *state = &check->context->queries;
    if (state->conditional_since)
        return;
    report(check, RULE_CONDITIONAL_ORDER, "conditional rendering is not in progress");
    if (state->conditional_ended_at)
        note(check, "it was last ended at call %" PRIu64, state->conditional_ended_at);
}

static void apply_end(Check *check)
{
    QueryState *state = &check->context->queries;
    state->conditional_since = 0;
    state->conditional_ended_at = check->call->n;
    object_assign(&state->condition, NULL);
}

const Handler conditional_render_handlers[] = {
    {FOR(FN_glBeginConditionalRender), check_begin, apply_begin},
    {FOR(FN_glBeginConditionalRenderNVX), doubt, apply_begin},
    {FOR(FN_glEndConditionalRender), check_end, apply_end},
    {0},
};
