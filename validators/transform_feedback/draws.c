/* Draws while transform feedback records, and draws of what it recorded. GL 4.6 compatibility §13.3.2 and
 * §13.3.3; ES 3.0 §2.15.2. */
#include <inttypes.h>

#include "validators/program/modes.h"
#include "validators/program/program.h"
#include "validators/transform_feedback/handlers.h"

/* Without these, ES records only what glDrawArrays draws in the very mode. */
static const Feature any_draw = {
    .gl = 10, .es = 32, .extensions = {EXTENSION_OES_geometry_shader, EXTENSION_EXT_geometry_shader}};

/* Returns whether a geometry or tessellation shader decides what is recorded. */
static bool check_emitted(Check *check, const TransformFeedback *feedback)
{
    const ProgramState *programs = &check->context->programs;
    Stage stage = program_of_stage(programs, STAGE_GEOMETRY) ? STAGE_GEOMETRY : STAGE_TESS_EVALUATION;
    const Program *program = program_of_stage(programs, stage);
    GLenum emitted = program ? primitive_emitted(program, stage) : GL_PATCHES;
    if (emitted != GL_PATCHES && emitted != feedback->mode) {
        report(check, RULE_FEEDBACK_DRAW, "the %s emits %s, but transform feedback records %s",
               shader_kind(stage), mode_name(emitted), mode_name(feedback->mode));
        advise(check, "give glBeginTransformFeedback the kind of primitive that the shader emits");
        mention(check, program);
        mention_feedback(check, feedback);
    }
    return program;
}

static void check_mode(Check *check, const TransformFeedback *feedback)
{
    GLenum mode = arg_uint(check, ARG_mode);
    GLenum drawn = mode == GL_POINTS ? GL_POINTS : mode <= GL_LINE_STRIP ? GL_LINES : GL_TRIANGLES;
    if (!feedback->program || check_emitted(check, feedback) || mode >= GL_PATCHES)
        return;
    /* The table of modes has none with adjacency, but drivers may record them. */
    if (mode > GL_POLYGON)
        await_driver(check, FOR_AUTO);
    if (drawn != feedback->mode || mode > GL_POLYGON)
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

/* Only whole primitives are recorded. */
static int64_t vertices_of_draw(const Check *check, const TransformFeedback *feedback)
{
    int64_t corners = feedback->mode == GL_POINTS ? 1 : feedback->mode == GL_LINES ? 2 : 3;
    int64_t count = has_arg(check, ARG_drawcount) ? 0 : arg_int(check, ARG_count);
    int64_t instances = (GLsizei)arg_or(check, ARG_instancecount, 1);
    return count > 0 && instances > 0 ? (count - count % corners) * instances : 0;
}

static void check_room(Check *check, const TransformFeedback *feedback)
{
    int64_t vertices = vertices_of_draw(check, feedback);
    for (size_t i = 0; vertices && i < feedback->buffers.count && i < MAX_FEEDBACK_BUFFERS; i++) {
        const BufferRange *range = &feedback->buffers.items[i];
        int64_t stride = feedback->outputs.strides[i];
        if (!stride || !range->buffer || range->buffer->size_unknown || range->offset < 0)
            continue;
        int64_t room = range_bytes_held(range) / stride;
        if (room >= feedback->vertices && vertices <= room - feedback->vertices)
            continue;
        report(check, RULE_FEEDBACK_OVERFLOW,
               "the draw records %" PRId64 " vertices of %" PRId64
               " bytes, but the range of %s at index %zu holds %" PRId64,
               vertices, stride, object_text(range->buffer).text, i, room);
        if (feedback->vertices)
            note(check, "earlier draws have recorded %" PRId64, feedback->vertices);
        note(check, "the range was bound at call %" PRIu64, range->bound_at);
        mention(check, range->buffer);
        mention_feedback(check, feedback);
    }
}

static void apply_draw(Check *check)
{
    TransformFeedback *feedback = check->context->feedback.bound;
    if (is_recording(feedback) && feedback->vertices < INT64_MAX / 2)
        feedback->vertices += vertices_of_draw(check, feedback);
}

static void check_draw(Check *check)
{
    const TransformFeedback *feedback = check->context->feedback.bound;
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
        if (!has(check, &any_draw) && !has_error(check))
            check_room(check, feedback);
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

/* check_replay has those that name a transform feedback object. */
static bool draws_given_vertices(FunctionId function)
{
    return takes_one_mode(function) && !function_takes(function, ARG_id);
}

static bool draws_plain_arrays(FunctionId function)
{
    FunctionId canonical = functions[function].canonical;
    return canonical == FN_glDrawArrays || canonical == FN_glDrawArraysInstanced;
}

const Handler feedback_draw_handlers[] = {
    {.serves = draws_given_vertices, .check = check_draw},
    {.serves = draws_plain_arrays, .apply = apply_draw},
    {FOR(FN_glBegin), check_draw},
    {FOR(FN_glDrawTransformFeedback, FN_glDrawTransformFeedbackInstanced, FN_glDrawTransformFeedbackStream,
         FN_glDrawTransformFeedbackStreamInstanced),
     check_replay},
    {0},
};
