/* Launching compute shaders. GL 4.6 core §19; ES 3.2 §17. */
#include <inttypes.h>

#include "validators/buffer/bindings.h"
#include "validators/program/program.h"

/* ARB_compute_variable_group_size: the size comes from the shader or from the call, never from both. */
static void check_group_size(Check *check, const Program *program)
{
    int64_t size = program_property(program, GL_COMPUTE_WORK_GROUP_SIZE);
    bool gives_size = check->call->function == FN_glDispatchComputeGroupSizeARB;
    if (size == PROPERTY_UNKNOWN || gives_size == !size)
        return;
    report(check, RULE_DISPATCH_PROGRAM, "the compute shader has a %s size of work group",
           size ? "fixed" : "variable");
    mention(check, program);
    advise(check, "call %s", size ? "glDispatchCompute" : "glDispatchComputeGroupSizeARB");
}

static void check_program(Check *check)
{
    const ProgramState *state = &check->context->programs;
    const Program *program = program_of_stage(state, STAGE_COMPUTE);
    if (program) {
        check_group_size(check, program);
    } else if (check->context->compute.uses_assembly) {
        doubt(check);
    } else if (state->program) {
        report(check, RULE_DISPATCH_PROGRAM, "the program in use has no compute shader");
        mention(check, state->program);
    } else if (state->pipeline) {
        report(check, RULE_DISPATCH_PROGRAM, "the bound program pipeline has no compute stage");
        mention(check, state->pipeline);
        advise(check, "give it one with glUseProgramStages and GL_COMPUTE_SHADER_BIT");
    } else {
        report(check, RULE_DISPATCH_PROGRAM, "no program is in use");
    }
}

static void check_invocations(Check *check)
{
    GLuint x = arg_uint(check, ARG_width), y = arg_uint(check, ARG_height), z = arg_uint(check, ARG_depth);
    if (!has_error(check) && !within_limit(check, LIMIT_VARIABLE_GROUP_INVOCATIONS,
                                           saturating_multiply(saturating_multiply(x, y), z)))
        report(check, RULE_DISPATCH_SIZE,
               "a group of %ux%ux%u has more than GL_MAX_COMPUTE_VARIABLE_GROUP_INVOCATIONS_ARB, %d", x, y, z,
               check->context->limits[LIMIT_VARIABLE_GROUP_INVOCATIONS]);
    check_program(check);
}

static void check_indirect(Check *check)
{
    enum { COMMAND_SIZE = 3 * sizeof(GLuint) };
    check_program(check);
    const Buffer *buffer = buffer_bound(check->context, GL_DISPATCH_INDIRECT_BUFFER);
    int64_t offset = arg(check, ARG_indirect).i;
    if (!buffer) {
        report_unbound_buffer(check, GL_DISPATCH_INDIRECT_BUFFER);
        if (buffer_bound(check->context, GL_DRAW_INDIRECT_BUFFER))
            note(check, "one is bound to GL_DRAW_INDIRECT_BUFFER, which serves only draws");
        return;
    }
    if (buffer_is_locked(buffer)) {
        report(check, RULE_BUFFER_MAPPED, "the buffer that holds the numbers of groups is mapped");
        mention_mapping(check, buffer);
    }
    if (!buffer->size_unknown && saturating_add(offset, COMMAND_SIZE) > buffer->size) {
        report(check, RULE_DISPATCH_OVERRUN,
               "the %d bytes at offset %" PRId64 " go past the end of the buffer's %" PRId64 " bytes",
               COMMAND_SIZE, offset, buffer->size);
        mention_storage(check, buffer);
    }
}

static void apply_enable(Check *check)
{
    check->context->compute.uses_assembly |= arg_uint(check, ARG_cap) == GL_COMPUTE_PROGRAM_NV;
}

const Handler dispatch_handlers[] = {
    {FOR(FN_glDispatchCompute), check_program},
    {FOR(FN_glDispatchComputeGroupSizeARB), check_invocations},
    {FOR(FN_glDispatchComputeIndirect), check_indirect},
    {FOR(FN_glEnable), NULL, apply_enable},
    {0},
};
