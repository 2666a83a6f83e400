/* Which programs are in use, and the units that their samplers name (GL 4.6 §7.3, §7.4 and §7.10). */
#include "validators/draw/handlers.h"
#include "validators/draw/program.h"

static void check_use(Check *check)
{
    const Program *program = object_find(check->context, OBJECT_PROGRAM, arg_uint(check, 0));
    if (arg_uint(check, 0) && (!program || !program->known))
        doubt(check);
}

static void apply_use(Check *check)
{
    Program **current = &check->context->draw.program;
    if (!*current || (*current)->object.name != arg_uint(check, 0) || (*current)->object.deleted_at)
        object_assign(current, program_for_name(check, arg_uint(check, 0)));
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
            object_create(check, OBJECT_PROGRAM_PIPELINE, (GLuint)arg_element(check, 1, i).u, sizeof(Pipeline), release_pipeline);
}

static void apply_delete_pipelines(Check *check)
{
    for (size_t i = 0, count = arg_length(check, 1); i < count; i++) {
        GLuint name = (GLuint)arg_element(check, 1, i).u;
        const Pipeline *pipeline = object_find(check->context, OBJECT_PROGRAM_PIPELINE, name);
        if (!pipeline)
            continue;
        if (pipeline == check->context->draw.pipeline)
            object_assign(&check->context->draw.pipeline, NULL);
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
        object_assign(&check->context->draw.pipeline, named_pipeline(check));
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

/* Handler.variant is the position of `location`, which is 1 when a program's name comes first. */
static Program *program_to_set(const Check *check)
{
    const DrawState *state = &check->context->draw;
    if (check->variant)
        return object_find(check->context, OBJECT_PROGRAM, arg_uint(check, 0));
    return state->program || !state->pipeline ? state->program : state->pipeline->active;
}

static GLint unit_in_argument(const Check *check, size_t index)
{
    (void)index;
    return arg_int(check, check->variant + 1);
}

static GLint unit_in_array(const Check *check, size_t index)
{
    int position = check->variant + 2;
    return index < arg_length(check, position) ? (GLint)arg_element(check, position, index).i : UNIT_UNKNOWN;
}

static GLint no_unit(const Check *check, size_t index)
{
    (void)check;
    (void)index;
    return UNIT_UNKNOWN;
}

static void set_units(Check *check, int64_t count, UnitSource *unit_of)
{
    program_set_units(check, program_to_set(check), arg_int(check, check->variant), count, unit_of);
}

static void apply_unit(Check *check)
{
    set_units(check, 1, unit_in_argument);
}

static void apply_units(Check *check)
{
    set_units(check, arg_int(check, check->variant + 1), unit_in_array);
}

static void apply_handle(Check *check)
{
    set_units(check, 1, no_unit);
}

static void apply_handles(Check *check)
{
    set_units(check, arg_int(check, check->variant + 1), no_unit);
}

const Handler program_use_handlers[] = {
    {FN_glUseProgram, check_use, apply_use},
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
    {FN_glUniform1i, NULL, apply_unit},
    {FN_glUniform1iv, NULL, apply_units},
    {FN_glProgramUniform1i, NULL, apply_unit, 1},
    {FN_glProgramUniform1iv, NULL, apply_units, 1},
    {FN_glUniformHandleui64ARB, NULL, apply_handle},
    {FN_glUniformHandleui64NV, NULL, apply_handle},
    {FN_glUniformHandleui64vARB, NULL, apply_handles},
    {FN_glUniformHandleui64vNV, NULL, apply_handles},
    {FN_glProgramUniformHandleui64ARB, NULL, apply_handle, 1},
    {FN_glProgramUniformHandleui64NV, NULL, apply_handle, 1},
    {FN_glProgramUniformHandleui64vARB, NULL, apply_handles, 1},
    {FN_glProgramUniformHandleui64vNV, NULL, apply_handles, 1},
    END_OF_HANDLERS,
};
