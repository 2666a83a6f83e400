/* Queries that depend on what a program's link made: its stages, and how many resources it has. GL 4.6
 * compatibility §7.3.1, §7.6, §7.10, §7.14 and §11.1. */
#include "validators/program/handlers.h"
#include "validators/subject.h"

static Stage stage_of_parameter(GLenum pname)
{
    switch (pname) {
    case GL_GEOMETRY_VERTICES_OUT:
    case GL_GEOMETRY_INPUT_TYPE:
    case GL_GEOMETRY_OUTPUT_TYPE:
    case GL_GEOMETRY_SHADER_INVOCATIONS:
        return STAGE_GEOMETRY;
    case GL_TESS_CONTROL_OUTPUT_VERTICES:
        return STAGE_TESS_CONTROL;
    case GL_TESS_GEN_MODE:
    case GL_TESS_GEN_SPACING:
    case GL_TESS_GEN_VERTEX_ORDER:
    case GL_TESS_GEN_POINT_MODE:
        return STAGE_TESS_EVALUATION;
    case GL_COMPUTE_WORK_GROUP_SIZE:
        return STAGE_COMPUTE;
    default:
        return STAGE_COUNT;
    }
}

static void check_parameter(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    Stage stage = stage_of_parameter(arg_uint(check, ARG_pname));
    if (!program || stage == STAGE_COUNT || has_error(check) || !require_linked(check, program) ||
        (program->stages_known && program->stages >> stage & 1))
        return;
    if (!program->stages_known)
        await_driver(check, FOR_ALL_TARGETS);
    report(check, RULE_PROGRAM_STAGE_MISSING, "%s has no %s, so it has no %s", object_text(program).text,
           shader_kind(stage), enum_text(arg_uint(check, ARG_pname)).text);
    mention_link(check, program);
}

static const struct {
    GLenum interface, property;
    const char *plural;
} interfaces[] = {
    {GL_UNIFORM, GL_UNIFORM, "uniforms"},
    {GL_ACTIVE_UNIFORMS, GL_ACTIVE_UNIFORMS, "uniforms"},
    {GL_UNIFORM_BLOCK, GL_ACTIVE_UNIFORM_BLOCKS, "uniform blocks"},
    {GL_ATOMIC_COUNTER_BUFFER, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS, "atomic counter buffers"},
    {GL_PROGRAM_INPUT, GL_PROGRAM_INPUT, "inputs"},
    {GL_PROGRAM_OUTPUT, GL_PROGRAM_OUTPUT, "outputs"},
    {GL_BUFFER_VARIABLE, GL_BUFFER_VARIABLE, "buffer variables"},
    {GL_SHADER_STORAGE_BLOCK, GL_SHADER_STORAGE_BLOCK, "shader storage blocks"},
    {GL_TRANSFORM_FEEDBACK_VARYING, GL_TRANSFORM_FEEDBACK_VARYINGS, "transform feedback varyings"},
    {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER, "transform feedback buffers"},
};

static void check_subroutine_index(Check *check, const Program *program, Stage stage, GLenum interface,
                                   GLuint index)
{
    bool is_uniform = interface == stage_infos[stage].subroutine_uniforms;
    if (!is_uniform && may_have_unlisted_locations(check->context))
        await_driver(check, FOR_ALL_TARGETS);
    check_resource_index(check, program, index,
                         program->stages >> stage & 1 ? program_property(program, interface) : 0,
                         is_uniform ? "subroutine uniforms for this stage" : "subroutines for this stage");
}

static void check_index(Check *check, GLenum interface, GLuint index)
{
    const Program *program = call_subject(check->context, check->call);
    if (!program)
        return;
    for (size_t i = 0; i < COUNT_OF(interfaces); i++)
        if (interfaces[i].interface == interface)
            check_resource_index(check, program, index, program_property(program, interfaces[i].property),
                                 interfaces[i].plural);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        if (interface == stage_infos[stage].subroutines ||
            interface == stage_infos[stage].subroutine_uniforms)
            check_subroutine_index(check, program, stage, interface, index);
}

/* The Handler's variant is the interface. Each of these functions has the index after the program. */
static void check_active(Check *check)
{
    check_index(check, (GLenum)check->variant, (GLuint)check->call->args[1].u);
}

static void check_active_uniforms(Check *check)
{
    for (size_t i = 0, count = arg_length(check, ARG_uniformIndices); i < count; i++)
        check_index(check, GL_ACTIVE_UNIFORMS, (GLuint)arg_element(check, ARG_uniformIndices, i).u);
}

static void check_active_attribute(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    if (program)
        check_resource_index(check, program, arg_uint(check, ARG_index), (int64_t)program->attributes.count,
                             "attributes");
}

static void check_block(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    if (program)
        check_resource_index(check, program, arg_uint(check, ARG_uniformBlockIndex),
                             (int64_t)program->blocks.count, "uniform blocks");
}

/* Both functions take the program, the block's index and its binding. */
static void apply_block_binding(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    if (!program)
        return;
    Resources blocks = check->does->slot == SLOT_STORAGE_BLOCK ? program->storage_blocks : program->blocks;
    GLuint index = (GLuint)check->call->args[1].u;
    if (index < blocks.count) {
        blocks.items[index].binding = (GLuint)check->call->args[2].u;
        blocks.items[index].bound_at = check->call->n;
    }
}

static void check_resource_name(Check *check)
{
    check_index(check, arg_uint(check, ARG_programInterface), arg_uint(check, ARG_index));
}

/* No error is listed for this function's index, though drivers raise the one of its fellows. */
static void check_resource(Check *check)
{
    await_driver(check, FOR_ALL_TARGETS);
    check_resource_name(check);
}

/* Handler.variant. */
enum { OF_SUBROUTINE, OF_SUBROUTINE_UNIFORM };

static void check_active_subroutine(Check *check)
{
    Stage stage = stage_of_type(arg_uint(check, ARG_shadertype));
    if (stage < STAGE_COUNT)
        check_index(check,
                    check->variant == OF_SUBROUTINE ? stage_infos[stage].subroutines
                                                    : stage_infos[stage].subroutine_uniforms,
                    arg_uint(check, ARG_index));
}

const Handler program_query_handlers[] = {
    {FOR(FN_glGetProgramiv), check_parameter},
    {FOR(FN_glGetActiveAttrib), check_active_attribute},
    {FOR(FN_glGetActiveUniform, FN_glGetActiveUniformName), check_active, .variant = GL_ACTIVE_UNIFORMS},
    {FOR(FN_glGetActiveUniformsiv), check_active_uniforms},
    {FOR(FN_glGetActiveUniformBlockiv, FN_glGetActiveUniformBlockName), check_block},
    {FOR(FN_glUniformBlockBinding), check_block, apply_block_binding},
    {FOR(FN_glShaderStorageBlockBinding), check_active, apply_block_binding,
     .variant = GL_SHADER_STORAGE_BLOCK},
    {FOR(FN_glGetActiveAtomicCounterBufferiv), check_active, .variant = GL_ATOMIC_COUNTER_BUFFER},
    {FOR(FN_glGetTransformFeedbackVarying), check_active, .variant = GL_TRANSFORM_FEEDBACK_VARYING},
    {FOR(FN_glGetProgramResourceName), check_resource_name},
    {FOR(FN_glGetProgramResourceiv), check_resource},
    {FOR(FN_glGetActiveSubroutineName), check_active_subroutine, .variant = OF_SUBROUTINE},
    {FOR(FN_glGetActiveSubroutineUniformName, FN_glGetActiveSubroutineUniformiv), check_active_subroutine,
     .variant = OF_SUBROUTINE_UNIFORM},
    {0},
};
