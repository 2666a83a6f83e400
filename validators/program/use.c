/* Which programs are in use, alone or in a pipeline (GL 4.6 compatibility §7.3 and §7.4). */
#include "validators/program/handlers.h"

static void apply_use(Check *check)
{
    program_assign(check, &check->context->programs.program,
                   program_for_name(check, arg_uint(check, ARG_program)));
    check->context->programs.used_at = check->call->n;
}

static void apply_unfollowed(Check *check)
{
    check->context->programs.unfollowed = true;
}

static void release_pipeline(void *object)
{
    Pipeline *pipeline = object;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        object_drop(pipeline->stages[stage]);
    object_drop(pipeline->active);
}

/* Nearly every function makes the object of a name that was only generated, so both are made alike. */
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
        Pipeline *pipeline = object_find(check->context, OBJECT_PROGRAM_PIPELINE, name);
        if (!pipeline)
            continue;
        if (pipeline == check->context->programs.pipeline)
            object_assign(&check->context->programs.pipeline, NULL);
        for (Stage stage = 0; stage < STAGE_COUNT; stage++)
            program_assign(check, &pipeline->stages[stage], NULL);
        program_assign(check, &pipeline->active, NULL);
        object_delete(check, OBJECT_PROGRAM_PIPELINE, name);
    }
}

static Pipeline *named_pipeline(const Check *check)
{
    return object_find(check->context, OBJECT_PROGRAM_PIPELINE, arg_uint(check, ARG_pipeline));
}

static void check_pipeline_name(Check *check)
{
    GLuint name = arg_uint(check, ARG_pipeline);
    if (named_pipeline(check) || (!name && check->does->effect == EFFECT_BIND))
        return;
    report(check, RULE_PIPELINE_NAME, "%u is not the name of a program pipeline", name);
    name_codes(check, has_arg(check, ARG_infoLog) ? INVALID_VALUE : INVALID_OPERATION);
    explain_name(check, OBJECT_PROGRAM_PIPELINE, name);
}

static void apply_bind_pipeline(Check *check)
{
    if (named_pipeline(check) || !arg_uint(check, ARG_pipeline))
        object_assign(&check->context->programs.pipeline, named_pipeline(check));
}

static void check_use_stages(Check *check)
{
    check_pipeline_name(check);
    const Program *program = object_find(check->context, OBJECT_PROGRAM, arg_uint(check, ARG_program));
    GLint separable = program ? program_property(program, GL_PROGRAM_SEPARABLE) : GL_TRUE;
    if (separable == PROPERTY_UNKNOWN) {
        doubt(check);
    } else if (!separable) {
        report(check, RULE_PIPELINE_NOT_SEPARABLE, "%s was linked without GL_PROGRAM_SEPARABLE",
               object_text(program).text);
        mention_link(check, program);
    }
}

static void apply_use_stages(Check *check)
{
    Pipeline *pipeline = named_pipeline(check);
    if (!pipeline)
        return;
    /* It is held, since losing one stage could otherwise delete it before it gets the next. */
    Program *program = object_hold(program_for_name(check, arg_uint(check, ARG_program)));
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        if (arg_uint(check, ARG_stages) >> stage & 1)
            program_assign(check, &pipeline->stages[stage],
                           program && program->stages >> stage & 1 ? program : NULL);
    program_assign(check, &program, NULL);
    pipeline->valid_after = 0;
}

static void apply_active_program(Check *check)
{
    if (named_pipeline(check))
        program_assign(check, &named_pipeline(check)->active,
                       program_for_name(check, arg_uint(check, ARG_program)));
}

const Handler program_use_handlers[] = {
    {FOR(FN_glUseProgram), NULL, apply_use},
    {FOR(FN_glUseShaderProgramEXT, FN_glActiveProgramEXT), NULL, apply_unfollowed},
    {FOR(FN_glGenProgramPipelines, FN_glGenProgramPipelinesEXT, FN_glCreateProgramPipelines), NULL,
     apply_create_pipelines},
    {FOR(FN_glDeleteProgramPipelines, FN_glDeleteProgramPipelinesEXT), NULL, apply_delete_pipelines},
    {FOR(FN_glBindProgramPipeline, FN_glBindProgramPipelineEXT), check_pipeline_name, apply_bind_pipeline},
    {FOR(FN_glUseProgramStages, FN_glUseProgramStagesEXT), check_use_stages, apply_use_stages},
    {FOR(FN_glActiveShaderProgram, FN_glActiveShaderProgramEXT), check_pipeline_name, apply_active_program},
    {FOR(FN_glValidateProgramPipeline, FN_glValidateProgramPipelineEXT, FN_glGetProgramPipelineiv,
         FN_glGetProgramPipelineivEXT, FN_glGetProgramPipelineInfoLog, FN_glGetProgramPipelineInfoLogEXT),
     check_pipeline_name},
    {0},
};
