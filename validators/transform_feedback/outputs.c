/* Which outputs of a program are recorded, and into which buffers. GL 4.6 core §11.1.2.1; ES 3.0 §2.12.8. */
#include <inttypes.h>
#include <string.h>

#include "validators/program/names.h"
#include "validators/subject.h"
#include "validators/transform_feedback/handlers.h"

static const char next_buffer[] = "gl_NextBuffer", skip_components[] = "gl_SkipComponents";

static void add_output(FeedbackOutputs *outputs, GLuint buffer, int64_t bytes)
{
    if (buffer >= MAX_FEEDBACK_BUFFERS)
        return;
    outputs->buffers |= 1U << buffer;
    outputs->strides[buffer] += bytes;
}

static void add_varyings(FeedbackOutputs *outputs, const Program *program)
{
    bool is_separate = program_property(program, GL_TRANSFORM_FEEDBACK_BUFFER_MODE) == GL_SEPARATE_ATTRIBS;
    GLuint buffer = 0;
    for (size_t i = 0; i < program->varyings.count; i++) {
        const Resource *varying = &program->varyings.items[i];
        const GlslType *type = varying->type;
        if (type->base != GLSL_UNKNOWN)
            add_output(outputs, buffer, (int64_t)varying->size * type->columns * type->rows * 4);
        buffer += is_separate || strcmp(varying->name, next_buffer) == 0;
    }
}

FeedbackOutputs feedback_outputs_of(const Context *context, const Program *program)
{
    /* With these, a shader or a call after the link may choose the outputs. */
    static const Feature layouts = {.gl = 44, .extensions = {EXTENSION_ARB_enhanced_layouts}};
    static const Feature late_choice = {.extensions = {EXTENSION_NV_transform_feedback}};
    FeedbackOutputs outputs = {0};
    if (!program || !program->known)
        return outputs;
    for (size_t i = 0; i < program->feedback_outputs.count; i++)
        add_output(&outputs, program->feedback_outputs.items[i].binding,
                   program->feedback_outputs.items[i].data_size);
    if (!outputs.buffers)
        add_varyings(&outputs, program);
    GLenum telling =
        target_has(&context->live, &layouts) ? GL_TRANSFORM_FEEDBACK_BUFFER : GL_TRANSFORM_FEEDBACK_VARYINGS;
    outputs.known =
        program_property(program, telling) != PROPERTY_UNKNOWN &&
        (outputs.buffers || (!program->varyings.count && !target_has(&context->live, &late_choice)));
    /* On ES the calls tell too, unless a binary brought the outputs along. */
    if (!outputs.known && context->live.es && program->stages_known) {
        outputs.known = true;
        for (GLsizei i = 0; i < program->feedback_buffers && i < MAX_FEEDBACK_BUFFERS; i++)
            add_output(&outputs, (GLuint)i, 0);
    }
    return outputs;
}

static void apply_link(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    if (program)
        program->feedback_buffers = program->next_feedback_buffers;
}

static void check_markers(Check *check, GLenum mode)
{
    const Data *varyings = arg_data(check, ARG_varyings);
    int64_t buffers = 1;
    for (size_t i = 0; varyings && i < varyings->size / sizeof(Data); i++) {
        const Data *name = (const Data *)varyings->bytes + i;
        buffers += name_starts_with(name, next_buffer);
        if (mode == GL_SEPARATE_ATTRIBS &&
            (name_starts_with(name, next_buffer) || name_starts_with(name, skip_components)))
            report(check, RULE_FEEDBACK_VARYINGS,
                   "varyings[%zu] is a marker, which only GL_INTERLEAVED_ATTRIBS takes", i);
    }
    if (!within_limit(check, LIMIT_FEEDBACK_BUFFERS, buffers))
        report(check, RULE_FEEDBACK_VARYINGS,
               "varyings fill %" PRId64 " buffers, but GL_MAX_TRANSFORM_FEEDBACK_BUFFERS is %d", buffers,
               check->context->limits[LIMIT_FEEDBACK_BUFFERS]);
}

static void check_varyings(Check *check)
{
    static const Feature markers = {.gl = 40, .extensions = {EXTENSION_ARB_transform_feedback3}};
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
    if (has(check, &markers))
        check_markers(check, mode);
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

const Handler feedback_output_handlers[] = {
    {FOR(FN_glLinkProgram, FN_glProgramBinary), NULL, apply_link},
    {FOR(FN_glTransformFeedbackVaryings), check_varyings, apply_varyings},
    {0},
};
