/* Which programs are in use, and the units that their samplers name (GL 4.6 compatibility §7.3, §7.4 and
 * §7.11). */
#include "validators/program/program.h"
#include "validators/subject.h"
#include "validators/texture/address.h"

static void check_use(Check *check)
{
    const Program *program = object_find(check->context, OBJECT_PROGRAM, arg_uint(check, ARG_program));
    if (arg_uint(check, ARG_program) && (!program || !program->known))
        doubt(check);
}

static void apply_use(Check *check)
{
    object_assign(&check->context->programs.program, program_for_name(check, arg_uint(check, ARG_program)));
}

static void release_pipeline(void *object)
{
    Pipeline *pipeline = object;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        object_drop(pipeline->stages[stage]);
    object_drop(pipeline->active);
}

static void apply_create_pipelines(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        if (name_at(check, i))
            object_create(check, OBJECT_PROGRAM_PIPELINE, name_at(check, i), sizeof(Pipeline),
                          release_pipeline);
}

static void apply_delete_pipelines(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        GLuint name = name_at(check, i);
        const Pipeline *pipeline = object_find(check->context, OBJECT_PROGRAM_PIPELINE, name);
        if (!pipeline)
            continue;
        if (pipeline == check->context->programs.pipeline)
            object_assign(&check->context->programs.pipeline, NULL);
        object_delete(check, OBJECT_PROGRAM_PIPELINE, name);
    }
}

static Pipeline *named_pipeline(const Check *check)
{
    return object_find(check->context, OBJECT_PROGRAM_PIPELINE, arg_uint(check, ARG_pipeline));
}

static void apply_bind_pipeline(Check *check)
{
    if (named_pipeline(check) || !arg_uint(check, ARG_pipeline))
        object_assign(&check->context->programs.pipeline, named_pipeline(check));
}

static void apply_use_stages(Check *check)
{
    Pipeline *pipeline = named_pipeline(check);
    for (Stage stage = 0; pipeline && stage < STAGE_COUNT; stage++)
        if (arg_uint(check, ARG_stages) >> stage & 1)
            object_assign(&pipeline->stages[stage], program_for_name(check, arg_uint(check, ARG_program)));
}

static void apply_active_program(Check *check)
{
    if (named_pipeline(check))
        object_assign(&named_pipeline(check)->active, program_for_name(check, arg_uint(check, ARG_program)));
}

/* A Handler.variant: the values are bindless handles. */
enum { TAKES_HANDLES = 1 };

static SamplerRun samplers_to_set(const Check *check)
{
    return program_samplers_at(call_subject(check->context, check->call), arg_int(check, ARG_location),
                               arg_or(check, ARG_count, 1));
}

/* False when the call does not tell. */
static bool read_unit(const Check *check, size_t index, GLint *unit)
{
    bool takes_array = has_arg(check, ARG_count);
    if (check->variant == TAKES_HANDLES || (takes_array && index >= arg_length(check, ARG_value)))
        return false;
    *unit = takes_array ? (GLint)arg_element(check, ARG_value, index).i : arg_int(check, ARG_value);
    return true;
}

static bool is_image_unit(const Check *check, GLint unit)
{
    return unit >= 0 && unit < check->context->limits[LIMIT_COMBINED_TEXTURE_IMAGE_UNITS];
}

/* GL 4.6 compatibility §7.6.1. Earlier versions name no error, though drivers raise it. */
static void check_units(Check *check)
{
    static const Feature range_is_checked = {.gl = 43, .es = 31, .webgl = 1};
    SamplerRun run = samplers_to_set(check);
    for (size_t i = 0; i < run.count; i++) {
        GLint unit = 0;
        if (!read_unit(check, i, &unit) || is_image_unit(check, unit))
            continue;
        doubt(check);
        if (has(check, &range_is_checked) && !check_unit_number(check, unit, INVALID_VALUE))
            note(check, "uniform %s is a sampler, and takes the number of a texture unit", run.first[i].name);
    }
}

static void apply_units(Check *check)
{
    SamplerRun run = samplers_to_set(check);
    for (size_t i = 0; i < run.count; i++) {
        GLint unit = 0;
        if (!read_unit(check, i, &unit) || !is_image_unit(check, unit))
            unit = UNIT_UNKNOWN;
        if (run.first[i].unit != unit || !run.first[i].set_at)
            run.first[i].set_at = check->call->n;
        run.first[i].unit = unit;
    }
}

const Handler program_use_handlers[] = {
    {FOR(FN_glUseProgram), check_use, apply_use, .only_doubts = true},
    {FOR(FN_glGenProgramPipelines, FN_glGenProgramPipelinesEXT, FN_glCreateProgramPipelines), NULL,
     apply_create_pipelines},
    {FOR(FN_glDeleteProgramPipelines, FN_glDeleteProgramPipelinesEXT), NULL, apply_delete_pipelines},
    {FOR(FN_glBindProgramPipeline, FN_glBindProgramPipelineEXT), NULL, apply_bind_pipeline},
    {FOR(FN_glUseProgramStages, FN_glUseProgramStagesEXT), NULL, apply_use_stages},
    {FOR(FN_glActiveShaderProgram, FN_glActiveShaderProgramEXT), NULL, apply_active_program},
    {FOR(FN_glUniform1i, FN_glUniform1iv, FN_glProgramUniform1i, FN_glProgramUniform1iv), check_units,
     apply_units},
    {FOR(FN_glUniformHandleui64ARB, FN_glUniformHandleui64NV, FN_glUniformHandleui64vARB,
         FN_glUniformHandleui64vNV, FN_glProgramUniformHandleui64ARB, FN_glProgramUniformHandleui64NV,
         FN_glProgramUniformHandleui64vARB, FN_glProgramUniformHandleui64vNV),
     NULL, apply_units, TAKES_HANDLES},
    {0},
};
