/* Notices a program that lets the driver compile in the background (KHR_parallel_shader_compile). To ask it
 * for a status would make it wait. */
#include "validators/check.h"

static void apply_threads(Check *check)
{
    check->context->shader.is_parallel = arg_uint(check, ARG_count) != 0;
}

static void apply_query(Check *check)
{
    check->context->shader.is_parallel |= arg_uint(check, ARG_pname) == GL_COMPLETION_STATUS_KHR;
}

static const Handler handlers[] = {
    {FOR(FN_glMaxShaderCompilerThreadsKHR), NULL, apply_threads},
    {FOR(FN_glGetShaderiv, FN_glGetProgramiv), NULL, apply_query},
    {0},
};

const Family shader_family = {(const Handler *const[]){handlers, NULL}};
