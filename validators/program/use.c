/* Which programs are in use, and the units that their samplers name (GL 4.6 §7.3, §7.4 and §7.10). */
#include "validators/program/program.h"
#include "validators/texture/address.h"

static void check_use(Check *check)
{
    const Program *program = object_find(check->context, OBJECT_PROGRAM, arg_uint(check, 0));
    if (arg_uint(check, 0) && (!program || !program->known))
        doubt(check);
}

static void apply_use(Check *check)
{
    object_assign(&check->context->programs.program, program_for_name(check, arg_uint(check, 0)));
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
    for (size_t i = 0, count = arg_length(check, 1); i < count; i++)
        if ((GLuint)arg_element(check, 1, i).u)
            object_create(check, OBJECT_PROGRAM_PIPELINE, (GLuint)arg_element(check, 1, i).u,
                          sizeof(Pipeline), release_pipeline);
}

static void apply_delete_pipelines(Check *check)
{
    for (size_t i = 0, count = arg_length(check, 1); i < count; i++) {
        GLuint name = (GLuint)arg_element(check, 1, i).u;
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
    return object_find(check->context, OBJECT_PROGRAM_PIPELINE, arg_uint(check, 0));
}

static void apply_bind_pipeline(Check *check)
{
    if (named_pipeline(check) || !arg_uint(check, 0))
        object_assign(&check->context->programs.pipeline, named_pipeline(check));
}

static void apply_use_stages(Check *check)
{
    Pipeline *pipeline = named_pipeline(check);
    for (Stage stage = 0; pipeline && stage < STAGE_COUNT; stage++)
        if (arg_uint(check, 1) >> stage & 1)
            object_assign(&pipeline->stages[stage], program_for_name(check, arg_uint(check, 2)));
}

static void apply_active_program(Check *check)
{
    if (named_pipeline(check))
        object_assign(&named_pipeline(check)->active, program_for_name(check, arg_uint(check, 1)));
}

/* Bits of a Handler.variant. The first is also the position of `location`. */
enum { NAMES_PROGRAM = 1, TAKES_ARRAY = 2, TAKES_HANDLES = 4 };

static SamplerRun samplers_to_set(const Check *check)
{
    const ProgramState *state = &check->context->programs;
    int location = check->variant & NAMES_PROGRAM;
    Program *program = location ? object_find(check->context, OBJECT_PROGRAM, arg_uint(check, 0))
                       : state->program || !state->pipeline ? state->program
                                                            : state->pipeline->active;
    return program_samplers_at(program, arg_int(check, location),
                               check->variant & TAKES_ARRAY ? arg_int(check, location + 1) : 1);
}

/* False when the call does not tell. */
static bool read_unit(const Check *check, size_t index, GLint *unit)
{
    int position = (check->variant & NAMES_PROGRAM) + (check->variant & TAKES_ARRAY ? 2 : 1);
    if (check->variant & TAKES_HANDLES ||
        (check->variant & TAKES_ARRAY && index >= arg_length(check, position)))
        return false;
    *unit = check->variant & TAKES_ARRAY ? (GLint)arg_element(check, position, index).i
                                         : arg_int(check, position);
    return true;
}

static bool is_image_unit(const Check *check, GLint unit)
{
    return unit >= 0 && unit < check->context->limits[LIMIT_COMBINED_TEXTURE_IMAGE_UNITS];
}

/* GL 4.6 §7.6.1. Earlier versions name no error, though drivers raise it. */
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
    {FN_glUseProgram, check_use, apply_use, .only_doubts = true},
    {FN_glGenProgramPipelines, NULL, apply_create_pipelines},
    {FN_glGenProgramPipelinesEXT, NULL, apply_create_pipelines},
    {FN_glCreateProgramPipelines, NULL, apply_create_pipelines},
    {FN_glDeleteProgramPipelines, NULL, apply_delete_pipelines},
    {FN_glDeleteProgramPipelinesEXT, NULL, apply_delete_pipelines},
    {FN_glBindProgramPipeline, NULL, apply_bind_pipeline},
    {FN_glBindProgramPipelineEXT, NULL, apply_bind_pipeline},
    {FN_glUseProgramStages, NULL, apply_use_stages},
    {FN_glUseProgramStagesEXT, NULL, apply_use_stages},
    {FN_glActiveShaderProgram, NULL, apply_active_program},
    {FN_glActiveShaderProgramEXT, NULL, apply_active_program},
    {FN_glUniform1i, check_units, apply_units},
    {FN_glUniform1iv, check_units, apply_units, TAKES_ARRAY},
    {FN_glProgramUniform1i, check_units, apply_units, NAMES_PROGRAM},
    {FN_glProgramUniform1iv, check_units, apply_units, NAMES_PROGRAM | TAKES_ARRAY},
    {FN_glUniformHandleui64ARB, NULL, apply_units, TAKES_HANDLES},
    {FN_glUniformHandleui64NV, NULL, apply_units, TAKES_HANDLES},
    {FN_glUniformHandleui64vARB, NULL, apply_units, TAKES_ARRAY | TAKES_HANDLES},
    {FN_glUniformHandleui64vNV, NULL, apply_units, TAKES_ARRAY | TAKES_HANDLES},
    {FN_glProgramUniformHandleui64ARB, NULL, apply_units, NAMES_PROGRAM | TAKES_HANDLES},
    {FN_glProgramUniformHandleui64NV, NULL, apply_units, NAMES_PROGRAM | TAKES_HANDLES},
    {FN_glProgramUniformHandleui64vARB, NULL, apply_units, NAMES_PROGRAM | TAKES_ARRAY | TAKES_HANDLES},
    {FN_glProgramUniformHandleui64vNV, NULL, apply_units, NAMES_PROGRAM | TAKES_ARRAY | TAKES_HANDLES},
    END_OF_HANDLERS,
};
