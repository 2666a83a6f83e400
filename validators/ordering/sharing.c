/* What one context changes, another sees only once the change is complete. GL 4.6 core §5.3; ES 3.2 §5.3. */
#include <inttypes.h>

#include "validators/buffer/bindings.h"
#include "validators/ordering/handlers.h"
#include "validators/subject.h"

static void report_change(Check *check, const Touch *touch, const char *fault)
{
    const Stamp *change = &touch->object->change.stamp;
    Text use = touch_text(check, touch);
    word(check, "%s, which context %" PRId64 " changed with %s, %s", text_string(&use), change->context,
         stamp_text(change).text, fault);
    text_free(&use);
    mention(check, touch->object);
    note(check, "this call is in context %" PRId64, check->context->id);
}

/* A loader that hands its work over in order may meanwhile fill a range, a layer or a tile that no draw
 * needs yet. */
static bool meets_change(const Touch *touch, const OrderingState *other)
{
    const LastChange *change = &touch->object->change;
    bool hands_over = other->fence.tick || other->finish.tick;
    return spans_overlap(change->span, known_portion(touch).span) && !(change->is_patch && hands_over);
}

void check_sharing(Check *check, const Touch *touch)
{
    const Stamp *change = &touch->object->change.stamp;
    bool builds_on_it = touch->access & ACCESS_READS || (touch->access & ACCESS_WRITES && touch->barriers);
    const OrderingState *other = builds_on_it && !is_own(check, change) ? issuer_of(check, change) : NULL;
    if (!other || change->tick <= other->awaited || !meets_change(touch, other))
        return;
    bool has_fence = other->fence.tick > change->tick;
    if (change->tick > other->flushed && violate(check, RULE_SHARED_NOT_FLUSHED)) {
        report_change(check, touch,
                      has_fence ? "with no flush since, and no wait for its fence"
                                : "with no fence, finish or flush since");
        if (has_fence)
            note(check, "its last fence is from call %" PRIu64, other->fence.n);
        else if (other->flush.tick)
            note(check, "that context was last flushed before the change, by %s",
                 stamp_text(&other->flush).text);
    } else if (change->tick <= other->flushed && has_fence && violate(check, RULE_SHARED_NOT_AWAITED)) {
        report_change(check, touch, "and nothing has waited for the fence that follows");
        note(check, "its last fence is from call %" PRIu64, other->fence.n);
    }
}

void follow_change(Check *check, const Touch *touch, const Stamp *stamp)
{
    const Buffer *buffer = touched_buffer(touch);
    LastChange *last = &touch->object->change;
    Span span = touch->portion.span;
    bool is_patch = buffer ? span.size < buffer->size : touch->is_patch;
    if (is_own(check, &last->stamp) && last->stamp.tick > check->context->ordering.flushed)
        *last = (LastChange){*stamp, span_around(last->span, span), last->is_patch && is_patch};
    else
        *last = (LastChange){*stamp, span, is_patch};
}

/* The end of a mapping, or a flush of it, is when its writes are made. */
static void apply_change(Check *check)
{
    Object *object = call_subject(check->context, check->call);
    const Buffer *buffer = object && object->kind == OBJECT_BUFFER ? (Buffer *)object : NULL;
    if (!object || (buffer && !(buffer->map_access & GL_MAP_WRITE_BIT)))
        return;
    Touch touch = {object, WHOLE_PORTION};
    if (buffer)
        touch.portion.span = span_inside(mapped_span(buffer), read_span(check, buffer));
    Stamp stamp = stamp_call(check);
    follow_change(check, &touch, &stamp);
}

static bool changes_subject(FunctionId function)
{
    return function_is(function, EFFECT_UNMAP, OBJECT_BUFFER) ||
           function_is(function, EFFECT_FLUSH, OBJECT_BUFFER) ||
           function_is(function, EFFECT_BUILD, OBJECT_PROGRAM);
}

const Handler sharing_handlers[] = {
    {.serves = changes_subject, .apply = apply_change},
    {0},
};
