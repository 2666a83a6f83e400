/* Calls that make the CPU wait for the GPU's latest work, frame after frame. */
#include <inttypes.h>

#include "validators/ordering/handlers.h"

enum { STALL_FRAMES = 30, MANY_FINISHES = 8, POLLS_OF_A_SPIN = 3 };

static bool recurs(Check *check, Stall stall)
{
    return habit_repeat(&check->context->ordering.stalls[stall], current_frame(check)) >= STALL_FRAMES;
}

/* What an earlier frame issued has had time to be done. */
static bool is_fresh(const Check *check, const Stamp *stamp)
{
    return is_in_flight(check, stamp) && stamp->frame == current_frame(check);
}

/* In a single-buffered window it ends the frame, and among several contexts it hands work over. */
static void apply_finish(Check *check)
{
    const Context *context = check->context;
    OrderingState *state = &check->context->ordering;
    const SurfaceFact *surface = context->draw_surface ? &context->draw_surface->fact : NULL;
    if (!is_in_flight(check, &state->work) || context->shared->contexts > 1 ||
        (surface && surface->window && !surface->double_buffered))
        return;
    state->finishes = 1 + (state->finish.frame == current_frame(check) ? state->finishes : 0);
    if (state->finishes >= MANY_FINISHES && recurs(check, STALL_MANY_FINISHES))
        report(check, RULE_STALL_FINISH_BETWEEN_DRAWS,
               "the program waits for the GPU between its draws, %d times or more in frame after frame",
               MANY_FINISHES);
    else if (recurs(check, STALL_FINISH))
        report(check, RULE_STALL_FINISH, "the program waits for the GPU to run dry, frame after frame");
    else
        return;
    note(check, "the last work before it is %s", stamp_text(&state->work).text);
}

static void apply_read_pixels(Check *check)
{
    const Stamp *work = &check->context->ordering.work;
    if (!buffer_bound(check->context, GL_PIXEL_PACK_BUFFER) && is_fresh(check, work) &&
        recurs(check, STALL_READ_BACK))
        report(check, RULE_STALL_READ_BACK,
               "pixels are read into memory, frame after frame, which waits for %s", stamp_text(work).text);
}

static void follow_buffer_read(Check *check, const Buffer *buffer)
{
    const Stamp *write = &buffer->history.gpu_write;
    if (!is_fresh(check, write))
        return;
    bool holds_pixels = function_has(write->function, FLAG_READS_BACK);
    /* Buffers that take turns may do so faster than the process swaps. */
    if (holds_pixels && write->tick < check->context->ordering.pack_tick)
        return;
    if (!recurs(check, holds_pixels ? STALL_PIXEL_BUFFER : STALL_READ_BACK))
        return;
    report(check, holds_pixels ? RULE_STALL_PIXEL_BUFFER : RULE_STALL_READ_BACK,
           "%s is read in the frame that fills it, frame after frame, which waits for %s",
           object_text(buffer).text, stamp_text(write).text);
    mention(check, buffer);
}

/* A driver can put the data of glBufferSubData aside for later, at a price. A mapping has to wait, and for
 * all of the buffer. */
static void follow_buffer_rewrite(Check *check, const Buffer *buffer, Span span)
{
    const BufferHistory *history = &buffer->history;
    bool stalls =
        check->does->effect == EFFECT_MAP
            ? is_in_flight(check, &history->gpu_read) && current_frame(check) - history->gpu_read.frame <= 1
            : is_fresh(check, &history->gpu_read) && spans_overlap(span, history->updated);
    if (!stalls || history->gpu_read.tick < history->invalidation.stamp.tick || !recurs(check, STALL_REWRITE))
        return;
    report(check, RULE_STALL_BUFFER_REWRITE,
           "%s is rewritten while %s may still be reading it, frame after frame", object_text(buffer).text,
           stamp_text(&history->gpu_read).text);
    mention(check, buffer);
}

void follow_stalls(Check *check, const Touch *touch)
{
    Buffer *buffer = touched_buffer(touch);
    BufferHistory *history = &buffer->history;
    const Stamp *command = &check->context->ordering.command;
    bool is_by_program = check->does->object == OBJECT_BUFFER &&
                         (check->does->effect == EFFECT_MAP || has_arg(check, ARG_data)) &&
                         !has_arg(check, ARG_format);
    if (!is_by_program) {
        if (touch->access & ACCESS_READS)
            history->gpu_read = *command;
        if (touch->access & ACCESS_WRITES)
            history->gpu_write = *command;
        if (touch->point == GL_PIXEL_PACK_BUFFER)
            check->context->ordering.pack_tick = command->tick;
    } else if (touch->access & ACCESS_READS) {
        follow_buffer_read(check, buffer);
    } else {
        if (touch->barriers)
            follow_buffer_rewrite(check, buffer, touch->portion.span);
        history->updated = touch->portion.span;
    }
}

/* One look at whether the result is there is how to avoid the stall. A loop of them is the stall. */
void follow_query_stall(Check *check, const Query *query)
{
    const Awaited *result = &query->result;
    if (!is_fresh(check, &result->issue) || (result->polls && result->polls < POLLS_OF_A_SPIN) ||
        !recurs(check, STALL_QUERY))
        return;
    report(check, RULE_STALL_QUERY,
           "the result of %s is awaited in the frame that issues it, frame after frame",
           object_text(query).text);
    mention(check, query);
    note(check, "it was issued by %s", stamp_text(&result->issue).text);
}

static bool reads_pixels_back(FunctionId function)
{
    return function_has(function, FLAG_READS_BACK) && semantics[function].object != OBJECT_BUFFER;
}

const Handler stall_handlers[] = {
    {FOR(FN_glFinish), NULL, apply_finish},
    {.serves = reads_pixels_back, .apply = apply_read_pixels},
    {0},
};
