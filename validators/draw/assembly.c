/* A draw needs a program where an assembly stage is enabled. ARB_vertex_program and ARB_fragment_program,
 * "Errors". */
#include <inttypes.h>

#include "validators/draw/lookup.h"

static const struct {
    GLenum target, nv_target;
    Switch enable;
    Stage stage; /* whose GLSL program takes its place */
} stages[ASSEMBLY_STAGE_COUNT] = {
    {GL_VERTEX_PROGRAM_ARB, GL_VERTEX_PROGRAM_NV, SWITCH_VERTEX_ASSEMBLY, STAGE_VERTEX},
    {GL_FRAGMENT_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_NV, SWITCH_FRAGMENT_ASSEMBLY, STAGE_FRAGMENT},
};

/* Null for the stages of other extensions. */
static AssemblyBinding *binding_of(const Check *check)
{
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        if (arg_uint(check, ARG_target) == stages[i].target ||
            arg_uint(check, ARG_target) == stages[i].nv_target)
            return &check->context->draw.assembly[i];
    return NULL;
}

static GLuint named_program(const Check *check)
{
    return arg_uint(check, ARG_program) | arg_uint(check, ARG_id);
}

static void apply_bind(Check *check)
{
    AssemblyBinding *binding = binding_of(check);
    if (binding) {
        binding->name = named_program(check);
        binding->bound_at = check->call->n;
    }
}

/* Only a program that has been given a valid text has an object. */
static void apply_text(Check *check)
{
    AssemblyBinding *binding = binding_of(check);
    if (!binding)
        return;
    GLuint name =
        has_arg(check, ARG_program) || has_arg(check, ARG_id) ? named_program(check) : binding->name;
    binding->default_has_text |= !name;
    if (name && !object_find(check->context, OBJECT_ASSEMBLY_PROGRAM, name))
        object_create(check, OBJECT_ASSEMBLY_PROGRAM, name, sizeof(Object), NULL);
}

static void apply_delete(Check *check)
{
    for (size_t i = 0; i < name_count(check); i++) {
        object_delete(check, OBJECT_ASSEMBLY_PROGRAM, name_at(check, i));
        for (size_t stage = 0; stage < COUNT_OF(stages); stage++)
            if (check->context->draw.assembly[stage].name == name_at(check, i))
                check->context->draw.assembly[stage].name = 0;
    }
}

/* What another context of the share group has deleted, or has put into program 0, is not followed. */
static bool lacks_text(const Context *context, const AssemblyBinding *binding)
{
    if (!binding->name)
        return !binding->default_has_text && context->shared->contexts == 1;
    return !object_find(context, OBJECT_ASSEMBLY_PROGRAM, binding->name) &&
           name_deleted_at(context, OBJECT_ASSEMBLY_PROGRAM, binding->name) < binding->bound_at;
}

static void check_programs(Check *check)
{
    const Context *context = check->context;
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        const AssemblyBinding *binding = &context->draw.assembly[i];
        if (!(context->draw.switches.enabled & stages[i].enable) ||
            program_of_stage(&context->programs, stages[i].stage) || !lacks_text(context, binding))
            continue;
        report(check, RULE_ASSEMBLY_PROGRAM_EMPTY, "%s is enabled, but its program, %u, has no valid text",
               enum_text(stages[i].target).text, binding->name);
        if (binding->name)
            note(check, "it was bound at call %" PRIu64, binding->bound_at);
    }
}

const Handler assembly_handlers[] = {
    {FOR(FN_glBegin), check_programs},
    {.serves = function_draws, .check = check_programs},
    {FOR(FN_glBindProgramARB), NULL, apply_bind},
    {FOR(FN_glProgramStringARB, FN_glNamedProgramStringEXT, FN_glLoadProgramNV), doubt, apply_text},
    {FOR(FN_glDeleteProgramsARB), NULL, apply_delete},
    {0},
};
