/* Choosing subroutines for the programs in use (GL 4.6 compatibility §7.10 and §7.14). */
#include "validators/uniform/handlers.h"

/* The program of the call's stage, if it is known how many subroutine uniform locations that has. */
static const Program *require_stage(Check *check, GLint *locations)
{
    GLenum type = arg_uint(check, ARG_shadertype);
    Stage stage = stage_of_type(type);
    if (stage == STAGE_COUNT || check->context->programs.unfollowed)
        return NULL;
    const Program *program = program_of_stage(&check->context->programs, stage);
    if (!program) {
        report(check, RULE_PROGRAM_STAGE_MISSING, "no %s is in use", shader_kind(stage));
        mention(check, check->context->programs.program);
        return NULL;
    }
    *locations = program_property(program, type);
    return *locations == PROPERTY_UNKNOWN ? NULL : program;
}

/* A location that no active uniform has takes any index. */
static bool takes_subroutine(const Program *program, GLenum stage, size_t location, GLuint index)
{
    const SubroutineChoice *choices = program->subroutines.items;
    bool is_used = false;
    for (size_t i = 0; i < program->subroutines.count; i++) {
        if (choices[i].stage != stage || choices[i].location != (int64_t)location)
            continue;
        if (choices[i].index == index)
            return true;
        is_used = true;
    }
    return !is_used;
}

static void check_choice(Check *check, const Program *program, size_t location, GLuint index)
{
    GLenum type = arg_uint(check, ARG_shadertype);
    if (takes_subroutine(program, type, location, index))
        return;
    /* Drivers differ on how they number the subroutines of a shader that chooses its own indices. */
    if (may_have_unlisted_locations(check->context))
        await_driver(check, FOR_ALL_TARGETS);
    report(check, RULE_SUBROUTINE_CHOICE,
           "indices[%zu] is %u, which is no subroutine that the %s's uniform at location %zu can take",
           location, index, shader_kind(stage_of_type(type)), location);
    mention_link(check, program);
}

static void check_set(Check *check)
{
    GLint locations = 0;
    const Program *program = require_stage(check, &locations);
    if (!program)
        return;
    if (arg_int(check, ARG_count) != locations) {
        report(check, RULE_SUBROUTINE_LOCATION, "count is %d, but the %s has %d subroutine uniform locations",
               arg_int(check, ARG_count), shader_kind(stage_of_type(arg_uint(check, ARG_shadertype))),
               locations);
        mention_link(check, program);
        return;
    }
    for (size_t i = 0, count = arg_length(check, ARG_indices); i < count && !has_error(check); i++)
        check_choice(check, program, i, (GLuint)arg_element(check, ARG_indices, i).u);
}

static void check_get(Check *check)
{
    GLint locations = 0, location = arg_int(check, ARG_location);
    const Program *program = require_stage(check, &locations);
    if (!program || (location >= 0 && location < locations))
        return;
    report(check, RULE_SUBROUTINE_LOCATION, "location is %d, but the %s has %d subroutine uniform locations",
           location, shader_kind(stage_of_type(arg_uint(check, ARG_shadertype))), locations);
    mention_link(check, program);
}

const Handler subroutine_handlers[] = {
    {FOR(FN_glUniformSubroutinesuiv), check_set},
    {FOR(FN_glGetUniformSubroutineuiv), check_get},
    {0},
};
