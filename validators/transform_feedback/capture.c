/* Beginning, pausing and ending transform feedback, and the program that it is tied to meanwhile. GL 4.6 core
 * §13.3.2; ES 3.0 §2.15.2. */
#include "validators/program/program.h"
#include "validators/subject.h"
#include "validators/transform_feedback/handlers.h"

/* That of the last stage which handles vertices, or null. */
static const Program *source_program(const Context *context)
{
    const Program *program = program_of_stage(&context->programs, STAGE_GEOMETRY);
    if (!program)
        program = program_of_stage(&context->programs, STAGE_TESS_EVALUATION);
    return program ? program : program_of_stage(&context->programs, STAGE_VERTEX);
}

static const Buffer *buffer_at(const TransformFeedback *feedback, size_t index)
{
    return index < feedback->buffers.count ? feedback->buffers.items[index].buffer : NULL;
}

static void check_buffers(Check *check, const Program *program, unsigned needed)
{
    const TransformFeedback *feedback = check->context->feedback.bound;
    size_t first_empty = 0;
    while (buffer_at(feedback, first_empty))
        first_empty++;
    bool has_any = false;
    for (size_t i = 0; i < feedback->buffers.count; i++)
        has_any |= buffer_at(feedback, i) != NULL;
    while (needed && buffer_at(feedback, __builtin_ctz(needed)))
        needed &= needed - 1;
    if (needed || !has_any) {
        report(check, RULE_FEEDBACK_BUFFER_MISSING,
               "no buffer is bound to index %d of GL_TRANSFORM_FEEDBACK_BUFFER",
               needed ? __builtin_ctz(needed) : 0);
        mention(check, program);
        mention_feedback(check, feedback);
    }
    /* WebGL 2.0 "Preventing undefined behavior with Transform Feedback". */
    for (size_t i = 0; check->target->webgl && i < first_empty; i++)
        for (size_t earlier = 0; earlier < i; earlier++)
            if (buffer_at(feedback, earlier) == buffer_at(feedback, i))
                report(check, RULE_FEEDBACK_BUFFER_SHARED, "%s is bound to both index %zu and index %zu",
                       object_text(buffer_at(feedback, i)).text, earlier, i);
}

static void check_begin(Check *check)
{
    const Context *context = check->context;
    const Program *program = source_program(context);
    FeedbackOutputs outputs = feedback_outputs_of(context, program);
    GLenum mode = arg_uint(check, ARG_primitiveMode);
    if (mode != GL_POINTS && mode != GL_LINES && mode != GL_TRIANGLES)
        report(check, RULE_FEEDBACK_ENUM, "primitiveMode is %s, not GL_POINTS, GL_LINES or GL_TRIANGLES",
               mode <= GL_POLYGON ? enum_name_in_group(GROUP_PrimitiveType, mode) : enum_text(mode).text);
    if (context->feedback.bound->begun_at) {
        report(check, RULE_FEEDBACK_ORDER, "transform feedback is already active");
        mention_feedback(check, context->feedback.bound);
    } else if (!program) {
        /* NV_transform_feedback records the fixed pipeline too. */
        if (!target_has_extension(check->target, EXTENSION_NV_transform_feedback))
            report(check, RULE_FEEDBACK_PROGRAM, "no program with a vertex shader is in use");
    } else if (outputs.known && !outputs.buffers) {
        report(check, RULE_FEEDBACK_PROGRAM, "%s was linked with no outputs to record",
               object_text(program).text);
        mention(check, program);
        if (program->next_feedback_buffers)
            advise(check, "link it again: glTransformFeedbackVaryings takes effect at the next link");
    } else {
        check_buffers(check, program, outputs.buffers);
    }
    doubt(check); /* only the driver knows all that the program records */
}

static void apply_begin(Check *check)
{
    TransformFeedback *feedback = check->context->feedback.bound;
    feedback->begun_at = check->call->n;
    feedback->paused_at = 0;
    feedback->mode = arg_uint(check, ARG_primitiveMode);
    object_assign(&feedback->program, (Program *)source_program(check->context));
    feedback->outputs = feedback_outputs_of(check->context, feedback->program);
    feedback->vertices = 0;
}

static bool check_active(Check *check)
{
    if (check->context->feedback.bound->begun_at)
        return true;
    report(check, RULE_FEEDBACK_ORDER, "transform feedback is not active");
    mention_feedback(check, check->context->feedback.bound);
    return false;
}

static void check_end(Check *check)
{
    check_active(check);
}

static void apply_end(Check *check)
{
    TransformFeedback *feedback = check->context->feedback.bound;
    feedback->begun_at = feedback->paused_at = 0;
    feedback->has_ended = true;
    program_assign(check, &feedback->program, NULL);
}

static void check_pause(Check *check)
{
    if (!check_active(check) || !check->context->feedback.bound->paused_at)
        return;
    report(check, RULE_FEEDBACK_ORDER, "transform feedback is already paused");
    mention_feedback(check, check->context->feedback.bound);
}

static void apply_pause(Check *check)
{
    check->context->feedback.bound->paused_at = check->call->n;
}

static void check_resume(Check *check)
{
    const TransformFeedback *feedback = check->context->feedback.bound;
    if (!check_active(check))
        return;
    if (!feedback->paused_at) {
        report(check, RULE_FEEDBACK_ORDER, "transform feedback is not paused");
    } else if (feedback->program && feedback->program != source_program(check->context)) {
        report(check, RULE_FEEDBACK_PROGRAM, "transform feedback was begun with %s, which is not in use",
               object_text(feedback->program).text);
        advise(check, "use that program again before resuming");
        mention(check, feedback->program);
    } else {
        doubt(check); /* another stage of a pipeline may have changed */
        return;
    }
    mention_feedback(check, feedback);
}

static void apply_resume(Check *check)
{
    check->context->feedback.bound->paused_at = 0;
}

static void check_use_stages(Check *check)
{
    if (check->context->programs.pipeline && !check->context->programs.program &&
        call_subject(check->context, check->call) == check->context->programs.pipeline)
        check_not_recording(check);
}

static void check_not_tied(void *user, const void *object)
{
    Check *check = user;
    const TransformFeedback *feedback = object;
    if (!feedback->program || feedback->program != call_subject(check->context, check->call))
        return;
    report(check, RULE_FEEDBACK_ACTIVE, "%s cannot be linked while active transform feedback uses it",
           object_text(feedback->program).text);
    advise(check, "call glEndTransformFeedback first: a pause is not enough");
    mention_feedback(check, feedback);
}

static void check_link(Check *check)
{
    check_not_tied(check, check->context->feedback.initial);
    name_table_visit(&check->context->names[OBJECT_TRANSFORM_FEEDBACK], check_not_tied, check);
}

const Handler feedback_capture_handlers[] = {
    {FOR(FN_glBeginTransformFeedback), check_begin, apply_begin},
    {FOR(FN_glEndTransformFeedback), check_end, apply_end},
    {FOR(FN_glPauseTransformFeedback), check_pause, apply_pause},
    {FOR(FN_glResumeTransformFeedback), check_resume, apply_resume},
    {FOR(FN_glUseProgram, FN_glBindProgramPipeline, FN_glBindProgramPipelineEXT), check_not_recording},
    {FOR(FN_glUseProgramStages, FN_glUseProgramStagesEXT), check_use_stages},
    {FOR(FN_glLinkProgram, FN_glProgramBinary), check_link},
    {0},
};
