/* Transform feedback objects and their buffers. GL 4.6 core §13.3.1 and §13.3.2; ES 3.0 §2.15. */
#include <inttypes.h>

#include "validators/buffer/bindings.h"
#include "validators/subject.h"
#include "validators/transform_feedback/handlers.h"

void mention_feedback(Check *check, const TransformFeedback *feedback)
{
    mention(check, feedback->object.name ? feedback : NULL);
    if (feedback->begun_at)
        note(check, "transform feedback was begun at call %" PRIu64, feedback->begun_at);
    if (feedback->paused_at)
        note(check, "it was paused at call %" PRIu64, feedback->paused_at);
}

void check_not_recording(Check *check)
{
    if (!is_recording(check->context->feedback.bound))
        return;
    report(check, RULE_FEEDBACK_ACTIVE,
           "the call is not allowed while transform feedback is active and not paused");
    mention_feedback(check, check->context->feedback.bound);
}

const TransformFeedback *check_feedback_name(Check *check, GLuint name, Codes codes)
{
    const TransformFeedback *feedback = object_named(check->context, OBJECT_TRANSFORM_FEEDBACK, name);
    if (feedback)
        return feedback;
    report(check, RULE_FEEDBACK_NAME, "%u is not the name of a transform feedback object", name);
    name_codes(check, codes);
    explain_name(check, OBJECT_TRANSFORM_FEEDBACK, name);
    return NULL;
}

static void release(void *object)
{
    TransformFeedback *feedback = object;
    buffer_ranges_free(&feedback->buffers);
    object_drop(feedback->program);
}

static TransformFeedback *feedback_for_name(Check *check, GLuint name)
{
    TransformFeedback *feedback = object_named(check->context, OBJECT_TRANSFORM_FEEDBACK, name);
    return feedback ? feedback
                    : object_create(check, OBJECT_TRANSFORM_FEEDBACK, name, sizeof *feedback, release);
}

static void check_count(Check *check)
{
    if (arg_int(check, ARG_n) < 0)
        report(check, RULE_FEEDBACK_VALUE, "n is %d, which is negative", arg_int(check, ARG_n));
}

static void apply_create(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        feedback_for_name(check, name_at(check, i));
}

static void check_delete(Check *check)
{
    check_count(check);
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        const TransformFeedback *feedback =
            object_find(check->context, OBJECT_TRANSFORM_FEEDBACK, name_at(check, i));
        if (feedback && feedback->begun_at) {
            report(check, RULE_FEEDBACK_ACTIVE, "%s is active, and cannot be deleted",
                   object_text(feedback).text);
            mention_feedback(check, feedback);
        }
    }
}

static void apply_delete(Check *check)
{
    FeedbackState *state = &check->context->feedback;
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        if (state->bound->object.name == name_at(check, i))
            object_assign(&state->bound, state->initial);
        object_delete(check, OBJECT_TRANSFORM_FEEDBACK, name_at(check, i));
    }
}

static void check_bind(Check *check)
{
    if (arg_uint(check, ARG_target) != GL_TRANSFORM_FEEDBACK)
        report(check, RULE_FEEDBACK_ENUM, "target is %s, not GL_TRANSFORM_FEEDBACK",
               enum_text(arg_uint(check, ARG_target)).text);
    check_not_recording(check);
    if (name_is_used(check->context, OBJECT_TRANSFORM_FEEDBACK, arg_uint(check, ARG_id)))
        return;
    /* NV_transform_feedback2 lets a program choose its names. */
    if (check->call->function == FN_glBindTransformFeedbackNV)
        doubt(check);
    else
        check_feedback_name(check, arg_uint(check, ARG_id), INVALID_OPERATION);
}

static void apply_bind(Check *check)
{
    object_assign(&check->context->feedback.bound, feedback_for_name(check, arg_uint(check, ARG_id)));
}

/* GL 4.6 core §6.7.1. */
static void check_range(Check *check)
{
    int64_t offset = arg(check, ARG_offset).i;
    int64_t size = arg_or(check, ARG_size, 4);
    if (offset < 0 || offset % 4)
        report(check, RULE_FEEDBACK_VALUE, "offset is %" PRId64 ", but must be a multiple of 4 from 0 up",
               offset);
    else if (size <= 0 || size % 4)
        report(check, RULE_FEEDBACK_VALUE, "size is %" PRId64 ", but must be a multiple of 4 from 4 up",
               size);
}

static void check_index(Check *check)
{
    static const Feature own_limit = {.gl = 40, .extensions = {EXTENSION_ARB_transform_feedback3}};
    LimitId limit = target_has(&check->context->live, &own_limit) ? LIMIT_FEEDBACK_BUFFERS
                                                                  : LIMIT_FEEDBACK_SEPARATE_ATTRIBS;
    GLuint index = arg_uint(check, ARG_index);
    if (!within_limit(check, limit, (int64_t)index + 1))
        report(check, RULE_FEEDBACK_VALUE, "index %u is not below %s, which is %d", index,
               enum_text(limit_names[limit]).text, check->context->limits[limit]);
}

static void check_bind_buffer(Check *check)
{
    const TransformFeedback *feedback = check->context->feedback.bound;
    if (arg_uint(check, ARG_target) != GL_TRANSFORM_FEEDBACK_BUFFER)
        return;
    if (feedback->begun_at) {
        report(check, RULE_FEEDBACK_ACTIVE,
               "the buffers of transform feedback cannot change while it is active");
        advise(check, "call glEndTransformFeedback first: a pause is not enough");
        mention_feedback(check, feedback);
    }
    if (has_arg(check, ARG_index))
        check_index(check);
    if (arg_uint(check, ARG_buffer))
        check_range(check);
    else if (has_arg(check, ARG_offset))
        doubt(check); /* the range of no buffer is to be ignored, but drivers look at it */
}

static void check_named_buffer(Check *check)
{
    const TransformFeedback *feedback = check_feedback_name(check, subject_name(check), INVALID_OPERATION);
    GLuint name = arg_uint(check, ARG_buffer);
    if (name && !object_find(check->context, OBJECT_BUFFER, name)) {
        report(check, RULE_FEEDBACK_VALUE, "%u is not the name of a buffer", name);
        explain_name(check, OBJECT_BUFFER, name);
    }
    check_index(check);
    check_range(check);
    /* No error is listed for an active object, though drivers raise one. */
    if (feedback && feedback->begun_at)
        doubt(check);
}

static void apply_named_buffer(Check *check)
{
    bind_range(check, &feedback_for_name(check, subject_name(check))->buffers, arg_uint(check, ARG_index));
}

/* GL 4.6 core §22.4. */
static void check_query(Check *check)
{
    check_feedback_name(check, arg_uint(check, ARG_xfb), INVALID_OPERATION);
    if (has_arg(check, ARG_index))
        check_index(check);
}

static const Handler handlers[] = {
    {FOR(FN_glGenTransformFeedbacks), check_count, apply_generate_names},
    {FOR(FN_glCreateTransformFeedbacks), check_count, apply_create},
    {FOR(FN_glDeleteTransformFeedbacks), check_delete, apply_delete},
    {FOR(FN_glBindTransformFeedback, FN_glBindTransformFeedbackNV), check_bind, apply_bind},
    {FOR(FN_glBindBufferBase, FN_glBindBufferRange, FN_glBindBufferOffsetEXT, FN_glBindBuffersBase,
         FN_glBindBuffersRange),
     check_bind_buffer},
    {FOR(FN_glTransformFeedbackBufferBase, FN_glTransformFeedbackBufferRange), check_named_buffer,
     apply_named_buffer},
    {FOR(FN_glGetTransformFeedbackiv, FN_glGetTransformFeedbacki_v, FN_glGetTransformFeedbacki64_v),
     check_query},
    {0},
};

static void create(Context *context)
{
    context->feedback.initial =
        object_create_default(OBJECT_TRANSFORM_FEEDBACK, sizeof(TransformFeedback), release);
    context->feedback.bound = object_hold(context->feedback.initial);
}

static void destroy(Context *context)
{
    object_drop(context->feedback.bound);
    object_drop(context->feedback.initial);
}

const Family transform_feedback_family = {(const Handler *const[]){handlers, feedback_capture_handlers,
                                                                   feedback_draw_handlers,
                                                                   feedback_output_handlers, NULL},
                                          create, destroy};
