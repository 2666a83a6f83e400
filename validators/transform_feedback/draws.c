/* Draws while transform feedback records, and draws of what it recorded. GL 4.6 compatibility §13.3.2 and
 * §13.3.3; ES 3.0 §2.15.2. */
#include "validators/program/program.h"
#include "validators/transform_feedback/handlers.h"

/* Without these, ES records only what glDrawArrays draws in the very mode. */
static const Feature any_draw = {
    .gl = 10, .es = 32, .extensions = {EXTENSION_OES_geometry_shader, EXTENSION_EXT_geometry_shader}};

static const char *mode_name(GLenum mode)
{
    return mode <= GL_POLYGON ? enum_name_in_group(GROUP_PrimitiveType, mode) : "another mode";
}

static void check_mode(Check *check, const TransformFeedback *feedback)
{
    const ProgramState *programs = &check->context->programs;
    GLenum mode = arg_uint(check, ARG_mode);
    GLenum drawn = mode == GL_POINTS ? GL_POINTS : mode <= GL_LINE_STRIP ? GL_LINES : GL_TRIANGLES;
    /* What these stages emit is not known here. */
    if (mode > GL_POLYGON || !feedback->program || program_of_stage(programs, STAGE_GEOMETRY) ||
        program_of_stage(programs, STAGE_TESS_EVALUATION))
        return;
    if (drawn != feedback->mode)
        report(check, RULE_FEEDBACK_DRAW, "the draw is of %s, but transform feedback records %s",
               mode_name(mode), mode_name(feedback->mode));
    else if (mode != drawn && !has(check, &any_draw))
        report(check, RULE_FEEDBACK_DRAW,
               "the draw is of %s, but on %s it must be of %s, which transform feedback records",
               mode_name(mode), check->target->name, mode_name(drawn));
    else
        return;
    mention_feedback(check, feedback);
}

/* WebGL 2.0 "Preventing undefined behavior with Transform Feedback". */
static void check_sources(Check *check, const TransformFeedback *feedback)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t slots = array->enabled & arrays_read(check->context); slots; slots &= slots - 1) {
        const Buffer *buffer = array->bindings[array->formats[__builtin_ctzll(slots)].binding].buffer;
        for (size_t i = 0; buffer && i < feedback->buffers.count; i++)
            if (feedback->buffers.items[i].buffer == buffer)
                report(check, RULE_FEEDBACK_BUFFER_SHARED,
                       "the draw takes vertices from %s, which is also bound to index %zu of "
                       "GL_TRANSFORM_FEEDBACK_BUFFER",
                       object_text(buffer).text, i);
    }
}

static void check_draw(Check *check)
{
    const TransformFeedback *feedback = check->context->feedback.bound;
    if (check->target->webgl == 2 && feedback->buffers.count)
        check_sources(check, feedback);
    if (!is_recording(feedback))
        return;
    if ((has_arg(check, ARG_type) || has_arg(check, ARG_indirect)) && !has(check, &any_draw)) {
        report(check, RULE_FEEDBACK_DRAW,
               "%s does not allow an indexed or indirect draw while transform feedback records",
               check->target->name);
        advise(check, "draw with glDrawArrays, or pause transform feedback");
        mention_feedback(check, feedback);
    } else {
        check_mode(check, feedback);
    }
}

static void check_replay(Check *check)
{
    const TransformFeedback *feedback = check_feedback_name(check, arg_uint(check, ARG_id), INVALID_VALUE);
    if (feedback && !feedback->has_ended) {
        report(check, RULE_FEEDBACK_EMPTY, "%s has never been ended, so it has no vertices to draw",
               object_text(feedback).text);
        mention_feedback(check, feedback);
    }
    if (has_arg(check, ARG_stream) &&
        !within_limit(check, LIMIT_VERTEX_STREAMS, (int64_t)arg_uint(check, ARG_stream) + 1))
        report(check, RULE_FEEDBACK_VALUE, "stream %u is not below GL_MAX_VERTEX_STREAMS, which is %d",
               arg_uint(check, ARG_stream), check->context->limits[LIMIT_VERTEX_STREAMS]);
    if (arg_int(check, ARG_instancecount) < 0)
        report(check, RULE_FEEDBACK_VALUE, "instancecount is %d, which is negative",
               arg_int(check, ARG_instancecount));
    check_draw(check);
}

static bool draws_in_one_mode(FunctionId function)
{
    return semantics[function].effect == EFFECT_DRAW && function_has(function, FLAG_READS_ARRAYS) &&
           function_takes(function, ARG_mode) && !function_takes(function, ARG_id) &&
           !functions[function].parameters[role_position(function, ARG_mode)].indirection;
}

const Handler feedback_draw_handlers[] = {
    {.serves = draws_in_one_mode, .check = check_draw},
    {FOR(FN_glBegin), check_draw},
    {FOR(FN_glDrawTransformFeedback, FN_glDrawTransformFeedbackInstanced, FN_glDrawTransformFeedbackStream,
         FN_glDrawTransformFeedbackStreamInstanced),
     check_replay},
    {0},
};
