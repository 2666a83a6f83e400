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

/* A desktop shader may choose its own outputs and buffers, and a binary brings them along. */
static bool knows_varyings(const Context *context, const Program *program)
{
    return context->live.es && program->known && program->stages != ALL_STAGES;
}

static void check_buffers(Check *check, const Program *program)
{
    const TransformFeedback *feedback = check->context->feedback.bound;
    size_t needed = knows_varyings(check->context, program) ? (size_t)program->feedback_buffers : 0;
    size_t first_empty = 0;
    while (buffer_at(feedback, first_empty))
        first_empty++;
    bool has_any = false;
    for (size_t i = 0; i < feedback->buffers.count; i++)
        has_any |= buffer_at(feedback, i) != NULL;
    if (first_empty < needed || !has_any) {
        report(check, RULE_FEEDBACK_BUFFER_MISSING,
               "no buffer is bound to index %zu of GL_TRANSFORM_FEEDBACK_BUFFER", first_empty);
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
    } else if (knows_varyings(context, program) && !program->feedback_buffers) {
        report(check, RULE_FEEDBACK_PROGRAM, "%s was linked with no outputs to record",
               object_text(program).text);
        mention(check, program);
        if (program->next_feedback_buffers)
            advise(check, "link it again: glTransformFeedbackVaryings takes effect at the next link");
    } else {
        check_buffers(check, program);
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
    object_assign(&feedback->program, NULL);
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

static void apply_link(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    if (program)
        program->feedback_buffers = program->next_feedback_buffers;
}

/* GL 4.6 core §11.1.2.1; ES 3.0 §2.12.8. */
static void check_varyings(Check *check)
{
    GLenum mode = arg_uint(check, ARG_bufferMode);
    GLsizei count = arg_int(check, ARG_count);
    if (mode != GL_INTERLEAVED_ATTRIBS && mode != GL_SEPARATE_ATTRIBS)
        report(check, RULE_FEEDBACK_ENUM,
               "bufferMode is %s, not GL_INTERLEAVED_ATTRIBS or GL_SEPARATE_ATTRIBS", enum_text(mode).text);
    if (count < 0)
        report(check, RULE_FEEDBACK_VALUE, "count is %d, which is negative", count);
    else if (mode == GL_SEPARATE_ATTRIBS && !within_limit(check, LIMIT_FEEDBACK_SEPARATE_ATTRIBS, count))
        report(check, RULE_FEEDBACK_VALUE,
               "count is %d, but GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS is %d", count,
               check->context->limits[LIMIT_FEEDBACK_SEPARATE_ATTRIBS]);
    doubt(check);
}

static void apply_varyings(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    GLsizei count = arg_int(check, ARG_count);
    if (program && count >= 0)
        program->next_feedback_buffers =
            arg_uint(check, ARG_bufferMode) == GL_SEPARATE_ATTRIBS ? count : count > 0;
}

const Handler feedback_capture_handlers[] = {
    {FOR(FN_glBeginTransformFeedback), check_begin, apply_begin},
    {FOR(FN_glEndTransformFeedback), check_end, apply_end},
    {FOR(FN_glPauseTransformFeedback), check_pause, apply_pause},
    {FOR(FN_glResumeTransformFeedback), check_resume, apply_resume},
    {FOR(FN_glUseProgram, FN_glBindProgramPipeline, FN_glBindProgramPipelineEXT), check_not_recording},
    {FOR(FN_glUseProgramStages, FN_glUseProgramStagesEXT), check_use_stages},
    {FOR(FN_glLinkProgram, FN_glProgramBinary), check_link, apply_link},
    {FOR(FN_glTransformFeedbackVaryings), check_varyings, apply_varyings},
    {0},
};
