/* Takes what each call touches to the rules of this folder, and skips what none of them could object to. */
#include "api/draws.h"
#include "validators/ordering/handlers.h"

static void check_touch(Check *check, const Touch *touch)
{
    if (touch->object->stores)
        check_barrier(check, touch);
    check_sharing(check, touch);
    if (touched_buffer(touch))
        check_buffer_contents(check, touch);
}

static void follow_touch(Check *check, const Touch *touch)
{
    follow_stores(check, touch);
    if (touched_buffer(touch)) {
        follow_stalls(check, touch);
        follow_buffer_contents(check, touch);
    }
    if (touch->access & ACCESS_WRITES)
        follow_change(check, touch, &check->context->ordering.command);
}

static void check_use(Check *check, const DrawUse *use, void *user)
{
    (void)user;
    touch_use(check, use, check_touch);
}

static void check_use_of_gaps(Check *check, const DrawUse *use, void *user)
{
    if (!use->range.buffer || !has_gaps(use->range.buffer))
        return;
    check->context->ordering.met_gaps = true;
    check_use(check, use, user);
}

static void check_draw(Check *check)
{
    OrderingState *state = &check->context->ordering;
    if (has_error(check) || call_draws_nothing(check->call))
        return;
    if (state->has_stores || check->context->shared->contexts > 1) {
        RunningPrograms running = running_programs(check);
        for (size_t i = 0; i < running.count; i++)
            check_sharing(check,
                          &(Touch){(Object *)&running.items[i]->object, WHOLE_PORTION, ACCESS_READ_ONLY});
        visit_uses(check, VIA_ANY, check_use, NULL);
        touch_enabled_textures(check, check_touch);
        touch_draw_outputs(check, check_touch);
        state->met_gaps = true;
    } else if (state->met_gaps || !state_is_unchanged(check)) {
        state->met_gaps = false;
        visit_uses(check, VIA_BUFFERS, check_use_of_gaps, NULL);
    }
}

static void follow_use(Check *check, const DrawUse *use, void *user)
{
    (void)user;
    touch_use(check, use, follow_touch);
}

static bool has_stores_bound(const Context *context)
{
    return context->programs.image_units.count || buffer_ranges(context, GL_SHADER_STORAGE_BUFFER)->count ||
           buffer_ranges(context, GL_ATOMIC_COUNTER_BUFFER)->count;
}

static void apply_draw(Check *check)
{
    OrderingState *state = &check->context->ordering;
    if (call_draws_nothing(check->call))
        return;
    state->work = state->command = stamp_call(check);
    /* The reads come first, since they do not see what the same call writes. */
    if (state->has_stores || is_on(check, RULE_STALL_BUFFER_REWRITE))
        visit_uses(check, VIA_ANY & ~VIA_STORES, follow_use, NULL);
    if (has_stores_bound(check->context)) {
        visit_uses(check, VIA_STORES, follow_use, NULL);
        follow_unseen_stores(check);
    }
    touch_draw_outputs(check, follow_touch);
}

static void check_transfer(Check *check)
{
    if (!has_error(check))
        touch_transfer(check, check_touch);
}

static void apply_transfer(Check *check)
{
    OrderingState *state = &check->context->ordering;
    if (check->does->effect == EFFECT_MAP && !check->call->result.u)
        return;
    state->command = stamp_call(check);
    if (function_has(check->call->function, FLAG_WRITES_FRAMEBUFFER))
        state->work = state->command;
    touch_transfer(check, follow_touch);
}

static const Handler handlers[] = {
    {.serves = function_has_uses, .check = check_draw, .apply = apply_draw, .only_doubts = true},
    {.serves = function_transfers, .check = check_transfer, .apply = apply_transfer, .only_doubts = true},
    {0},
};

/* Stalls are judged by how far the commands had come before the call. */
const Family ordering_family = {
    (const Handler *const[]){stall_handlers, handlers, barrier_handlers, buffer_contents_handlers,
                             sharing_handlers, fence_handlers, result_handlers, progress_handlers, NULL}};
