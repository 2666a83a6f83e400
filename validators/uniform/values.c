/* Setting and getting a uniform, against its location, type and size. GL 4.6 compatibility §7.6.1 and §7.14;
 * ES 3.2 §7.6.1 and §7.12. */
#include <inttypes.h>
#include <string.h>

#include "validators/futile/numbers.h"
#include "validators/mismatch/locations.h"
#include "validators/subject.h"
#include "validators/uniform/handlers.h"
#include "validators/uniform/setters.h"

static bool sets_type(Setter setter, const GlslType *type)
{
    if (setter.columns != type->columns || setter.rows != type->rows)
        return false;
    if (glsl_type_is_opaque(type))
        return setter.base == GLSL_INT;
    return setter.base == type->base || (type->base == GLSL_BOOL && setter.base != GLSL_DOUBLE);
}

/* SPIR-V need not keep names. */
static bool is_array(const Resource *uniform)
{
    return uniform->size > 1 || !*uniform->name || uniform->name[strlen(uniform->name) - 1] == ']';
}

/* The program whose uniform a call sets or gets, if its uniforms are known. */
static const Program *require_program(Check *check)
{
    const ProgramState *state = &check->context->programs;
    if (has_arg(check, ARG_program)) {
        const Program *program = require_name(check, OBJECT_PROGRAM, arg_uint(check, ARG_program));
        return program && require_linked(check, program) ? program : NULL;
    }
    const Program *program = call_subject(check->context, check->call);
    if (state->unfollowed || (program && !program->known)) {
        doubt(check); /* after a failed link, the former uniforms stay in use */
        return NULL;
    }
    if (!program && state->pipeline) {
        report(check, RULE_UNIFORM_NO_PROGRAM, "no program is in use, and %s has no active program",
               object_text(state->pipeline).text);
        mention(check, state->pipeline);
        advise(check, "choose one with glActiveShaderProgram, or call glProgramUniform*");
    } else if (!program) {
        report(check, RULE_UNIFORM_NO_PROGRAM, "no program is in use");
        if (state->used_at)
            note(check, "glUseProgram(0) was called at call %" PRIu64, state->used_at);
    }
    return program;
}

static void mention_program(Check *check, const Program *program)
{
    mention_link(check, program);
    if (!has_arg(check, ARG_program) && program == check->context->programs.program)
        note(check, "it has been in use since call %" PRIu64, check->context->programs.used_at);
}

static const Resource *require_uniform(Check *check, const Program *program)
{
    GLint location = arg_int(check, ARG_location);
    const Resource *uniform = location < 0 ? NULL : program_uniform_at(program, location);
    if (uniform)
        return uniform;
    if (location >= 0 && may_have_unlisted_locations(check->context))
        await_driver(check, FOR_ALL_TARGETS);
    report(check, RULE_UNIFORM_LOCATION, "%s has no uniform at location %d", object_text(program).text,
           location);
    mention_program(check, program);
    if (location == -1)
        advise(check, "test the location first: a name that is misspelt, or that no shader uses, has none");
    return NULL;
}

static void check_type(Check *check, const Program *program, const Resource *uniform)
{
    Setter setter = setter_of(check->call->function);
    const GlslType *type = uniform->type;
    if (type->base == GLSL_UNKNOWN || setter.base == GLSL_SAMPLER) {
        doubt(check); /* nor is it known which samplers may take a handle */
    } else if (!sets_type(setter, type)) {
        report(check, RULE_UNIFORM_TYPE, "location %d is that of %s %s, which %s cannot set",
               arg_int(check, ARG_location), type->name, uniform->name,
               functions[check->call->function].name);
        mention_program(check, program);
        advise(check,
               "set a uniform of type %s with %s; if another is meant, the location or the program is wrong",
               type->name, functions[setter_for(type)].name);
    } else if (glsl_type_is_opaque(type)) {
        check_units(check, uniform);
    }
}

static void check_set(Check *check)
{
    static const Feature transposing = {.gl = 10, .es = 30};
    /* Earlier, a driver may name an array of one element without "[0]". */
    static const Feature array_names = {.gl = 42, .es = 20};
    bool is_ignored = arg_int(check, ARG_location) == -1;
    /* WebGL 1.0 §5.14.10: a null location has no effect at all. */
    if (is_ignored && check->target->webgl)
        return;
    GLsizei count = (GLsizei)arg_or(check, ARG_count, 1);
    if (count < 0) {
        report(check, RULE_UNIFORM_COUNT, "count is %d, which is negative", count);
        name_codes(check, INVALID_VALUE);
    }
    if (arg_uint(check, ARG_transpose) && !has(check, &transposing))
        report(check, RULE_UNIFORM_TRANSPOSE, "transpose is true, which %s does not allow",
               check->target->name);
    const Program *program = require_program(check);
    const Resource *uniform = program && !is_ignored ? require_uniform(check, program) : NULL;
    if (!uniform)
        return;
    check_type(check, program, uniform);
    if (count > 1 && !is_array(uniform)) {
        if (!target_has(&check->context->live, &array_names))
            await_driver(check, FOR_ALL_TARGETS);
        report(check, RULE_UNIFORM_COUNT, "count is %d, but %s %s is not an array", count,
               uniform->type->name, uniform->name);
        name_codes(check, INVALID_OPERATION);
        mention_program(check, program);
    }
    if (has_error(check))
        return;
    if (uniform->type->columns > 1)
        check_uniform_matrix(check, uniform->name, (size_t)uniform->type->columns * uniform->type->rows);
    check_uniform_owner(check, program, uniform);
}

static void apply_set(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    Resource *uniform = program ? program_uniform_at(program, arg_int(check, ARG_location)) : NULL;
    if (!uniform)
        return;
    uniform->set_at = check->call->n;
    if (glsl_type_is_opaque(uniform->type))
        apply_units(check);
}

static bool keeps_unit(Program *program, const Call *call)
{
    SamplerRun run = program_samplers_at(program, (GLint)call_argument(call, ARG_location, -1), 1);
    return run.count && run.first->set_at && run.first->unit >= 0 &&
           !function_takes(call->function, ARG_count) &&
           run.first->unit == call_argument(call, ARG_value, UNIT_UNKNOWN);
}

/* Passes the calls that plainly fit and change no unit, as nearly all do. */
static bool repeat_set(Context *context, const Routine *routine, const Call *call)
{
    Program *program = call_subject(context, call);
    GLint location = (GLint)call_argument(call, ARG_location, -1);
    int64_t count = call_argument(call, ARG_count, 1);
    if (!program || !program->known || count < 0 || call_argument(call, ARG_transpose, false))
        return false;
    if (location == -1)
        return true;
    Resource *uniform = program_uniform_at(program, location);
    Setter setter = setter_of(routine->function);
    if (!uniform || !sets_type(setter, uniform->type) || (count > 1 && uniform->size == 1) ||
        owner_is_in_doubt(context, program, uniform, location, call->n) ||
        (setter.columns > 1 && first_non_finite(call, role_position(call->function, ARG_value),
                                                (size_t)setter.columns * setter.rows)
                                   .text) ||
        (glsl_type_is_opaque(uniform->type) && !keeps_unit(program, call)))
        return false;
    uniform->set_at = call->n;
    return true;
}

static void check_get(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    const Resource *uniform =
        program && require_linked(check, program) ? require_uniform(check, program) : NULL;
    if (!uniform || !has_arg(check, ARG_bufSize))
        return;
    FunctionId function = check->call->function;
    int64_t needed =
        (int64_t)type_size(functions[function].parameters[role_position(function, ARG_params)].type) *
        uniform->type->columns * uniform->type->rows;
    if (arg_int(check, ARG_bufSize) < needed) {
        report(check, RULE_PROGRAM_QUERY_SIZE, "bufSize is %d, but %s %s needs %" PRId64 " bytes",
               arg_int(check, ARG_bufSize), uniform->type->name, uniform->name, needed);
        mention(check, program);
    }
}

static bool sets_values(FunctionId function)
{
    return setter_of(function).base != GLSL_UNKNOWN;
}

static bool gets_values(FunctionId function)
{
    return semantics[function].effect == EFFECT_QUERY && semantics[function].slot == SLOT_UNIFORM &&
           function_takes(function, ARG_params);
}

static const Shortcut shortcut = {.arguments = 0, .repeat = repeat_set};

const Handler uniform_value_handlers[] = {
    {.serves = sets_values, .check = check_set, .apply = apply_set, .shortcut = &shortcut},
    {.serves = gets_values, .check = check_get},
    {0},
};
