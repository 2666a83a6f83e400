/* The names that calls give for shaders and programs, which share them. GL 4.6 compatibility §7.1 and §7.3.
 */
#include <inttypes.h>

#include "validators/program/handlers.h"
#include "validators/subject.h"

bool name_starts_with(const Data *name, const char *prefix)
{
    return name && name->state == DATA_PRESENT && name->size >= strlen(prefix) &&
           memcmp(name->bytes, prefix, strlen(prefix)) == 0;
}

bool may_have_unlisted_locations(const Context *context)
{
    static const Feature explicit_locations = {
        .gl = 43, .es = 31, .extensions = {EXTENSION_ARB_explicit_uniform_location, EXTENSION_ARB_gl_spirv}};
    return target_has(&context->live, &explicit_locations);
}

void *require_name(Check *check, ObjectKind kind, GLuint name)
{
    bool is_shader = kind == OBJECT_SHADER;
    void *object = object_find(check->context, kind, name);
    if (object) {
        /* Its last user may have been a context that has ended since. */
        if (is_shader ? ((Shader *)object)->doomed_at : ((Program *)object)->doomed_at)
            doubt(check);
        return object;
    }
    bool is_other = object_find(check->context, is_shader ? OBJECT_PROGRAM : OBJECT_SHADER, name);
    report(check, is_shader ? RULE_SHADER_NAME : RULE_PROGRAM_NAME, "%u is not the name of a %s", name,
           object_kind_name(kind));
    name_codes(check, is_other ? INVALID_OPERATION : INVALID_VALUE);
    explain_name(check, kind, name);
    return NULL;
}

void mention_link(Check *check, const Program *program)
{
    mention(check, program);
    if (program->link == LINK_NEVER)
        note(check, "%s has never been linked", object_text(program).text);
    else if (program->linked_at)
        note(check, "%s %s at call %" PRIu64, object_text(program).text,
             program->link == LINK_FAILED ? "failed to link" : "was linked", program->linked_at);
}

bool require_linked(Check *check, const Program *program)
{
    if (program->link == LINK_UNKNOWN) {
        doubt(check);
    } else if (program->link != LINK_DONE) {
        report(check, RULE_PROGRAM_NOT_LINKED, "%s is not linked", object_text(program).text);
        mention_link(check, program);
    }
    return program->known;
}

void check_resource_index(Check *check, const Program *program, GLuint index, int64_t count,
                          const char *plural)
{
    if (program->link == LINK_NEVER || program->link == LINK_FAILED) {
        /* GL 4.6 compatibility §7.3: a failed link may still have made its lists. */
        if (program->link == LINK_FAILED)
            await_driver(check, FOR_ALL_TARGETS);
        count = 0;
    } else if (!program->known || count == PROPERTY_UNKNOWN) {
        doubt(check);
        return;
    }
    if (index < count)
        return;
    if (index == GL_INVALID_INDEX) {
        report(check, RULE_PROGRAM_RESOURCE_INDEX,
               "the index is GL_INVALID_INDEX, which none of the %s of %s has", plural,
               object_text(program).text);
        advise(check, "test the index first: a name that is misspelt, or that no shader uses, has none");
    } else {
        report(check, RULE_PROGRAM_RESOURCE_INDEX,
               "index %u is not below %" PRId64 ", the number of active %s in %s", index, count, plural,
               object_text(program).text);
    }
    mention_link(check, program);
}

enum { TAKES_ZERO = 1, NEEDS_LINK = 2, TAKES_EITHER = 4, DELETES = 8, TAKES_ANY = 16 };

/* Where a function departs from needing just an object of its parameter's kind. By the canonical function. */
static const uint8_t manners[FUNCTION_COUNT] = {
    [FN_glIsShader] = TAKES_ANY,
    [FN_glIsProgram] = TAKES_ANY,
    [FN_glExtIsProgramBinaryQCOM] = TAKES_ANY,
    [FN_glDeleteShader] = TAKES_ZERO | DELETES,
    [FN_glDeleteProgram] = TAKES_ZERO | DELETES,
    [FN_glDeleteObjectARB] = TAKES_ZERO | TAKES_EITHER,
    [FN_glGetInfoLogARB] = TAKES_EITHER,
    [FN_glGetObjectParameterivARB] = TAKES_EITHER,
    [FN_glGetObjectParameterfvARB] = TAKES_EITHER,
    [FN_glUseProgram] = TAKES_ZERO | NEEDS_LINK,
    [FN_glUseProgramStages] = TAKES_ZERO | NEEDS_LINK,
    [FN_glUseProgramStagesEXT] = TAKES_ZERO | NEEDS_LINK,
    [FN_glActiveShaderProgram] = TAKES_ZERO | NEEDS_LINK,
    [FN_glActiveShaderProgramEXT] = TAKES_ZERO | NEEDS_LINK,
    [FN_glUseShaderProgramEXT] = TAKES_ZERO | NEEDS_LINK,
    [FN_glActiveProgramEXT] = TAKES_ZERO | NEEDS_LINK,
    [FN_glGetUniformLocation] = NEEDS_LINK,
    [FN_glGetAttribLocation] = NEEDS_LINK,
    [FN_glGetFragDataLocation] = NEEDS_LINK,
    [FN_glGetFragDataIndex] = NEEDS_LINK,
    [FN_glGetProgramResourceLocation] = NEEDS_LINK,
    [FN_glGetProgramResourceLocationIndex] = NEEDS_LINK,
    [FN_glGetProgramResourceLocationIndexEXT] = NEEDS_LINK,
    [FN_glGetSubroutineUniformLocation] = NEEDS_LINK,
    [FN_glGetProgramBinary] = NEEDS_LINK,
};

static bool is_name(const Parameter *parameter)
{
    return !parameter->indirection &&
           (parameter->object == OBJECT_SHADER || parameter->object == OBJECT_PROGRAM);
}

/* WebGL 1.0 §5.14.9: deleting an object again has no effect. */
static bool is_excused(const Check *check, unsigned manner, ObjectKind kind, GLuint name)
{
    return (manner & TAKES_ZERO && !name) ||
           (manner & TAKES_EITHER && object_find(check->context, OBJECT_SHADER, name)) ||
           (manner & DELETES && check->target->webgl && name_deleted_at(check->context, kind, name));
}

static void check_names(Check *check)
{
    const Function *function = &functions[check->call->function];
    unsigned manner = manners[function->canonical];
    for (int i = 0; i < function->parameter_count; i++) {
        ObjectKind kind = function->parameters[i].object;
        GLuint name = (GLuint)check->call->args[i].u;
        if (!is_name(&function->parameters[i]) || is_excused(check, manner, kind, name))
            continue;
        const void *object = require_name(check, kind, name);
        if (object)
            ask_awaited_outcome(check, object);
        if (object && manner & NEEDS_LINK)
            require_linked(check, object);
    }
}

/* Those that set a uniform look at the name themselves, as a second row would close their shortcut. */
static bool takes_name(FunctionId function)
{
    if (semantics[function].effect == EFFECT_UNKNOWN || manners[functions[function].canonical] & TAKES_ANY ||
        (semantics[function].effect == EFFECT_UNIFORM && semantics[function].slot == SLOT_UNIFORM))
        return false;
    for (int i = 0; i < functions[function].parameter_count; i++)
        if (is_name(&functions[function].parameters[i]))
            return true;
    return false;
}

const Handler program_name_handlers[] = {
    {.serves = takes_name, .check = check_names},
    {0},
};
