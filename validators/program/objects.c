/* Making, attaching and deleting shaders and programs. One that is deleted while in use keeps its name until
 * that ends (GL 4.6 compatibility §7.1 and §7.3). */
#include <string.h>

#include "api/memory.h"
#include "validators/program/handlers.h"

static void reap_shader(Check *check, const Shader *shader)
{
    if (shader->doomed_at && shader->object.references == 1 &&
        object_find(check->context, OBJECT_SHADER, shader->object.name) == shader)
        object_delete(check, OBJECT_SHADER, shader->object.name);
}

static void detach(Check *check, Program *program, size_t index)
{
    Shader *shader = program->shaders[index];
    program->shaders[index] = program->shaders[--program->shader_count];
    bool lives_on = shader->object.references > 1;
    object_drop(shader);
    if (lives_on)
        reap_shader(check, shader);
}

static void reap_program(Check *check, Program *program)
{
    if (!program->doomed_at || program->object.references > 1 ||
        object_find(check->context, OBJECT_PROGRAM, program->object.name) != program)
        return;
    while (program->shader_count)
        detach(check, program, 0);
    object_delete(check, OBJECT_PROGRAM, program->object.name);
}

void program_assign(Check *check, Program **binding, Program *program)
{
    Program *former = *binding && (*binding)->object.references > 1 ? *binding : NULL;
    object_assign(binding, program);
    if (former)
        reap_program(check, former);
}

static void release_shader(void *object)
{
    shader_sources_free(&((Shader *)object)->sources);
}

static void apply_create_shader(Check *check)
{
    GLuint name = (GLuint)check->call->result.u;
    if (!name)
        return;
    object_delete(check, OBJECT_PROGRAM, name);
    Shader *shader = object_create(check, OBJECT_SHADER, name, sizeof *shader, release_shader);
    shader->stage = stage_of_type(arg_uint(check, ARG_type));
}

static void release_program(void *object)
{
    Program *program = object;
    for (size_t i = 0; i < program->shader_count; i++)
        object_drop(program->shaders[i]);
    free(program->shaders);
    linked_sources_free(&program->linked);
    program_learn(program, NULL);
    resources_free(&program->former_uniforms);
    for (size_t i = 0; i < program->link_settings.count; i++)
        free(program->link_settings.items[i].name);
    free(program->link_settings.items);
}

Program *program_create(Check *check, GLuint name)
{
    if (!name)
        return NULL;
    object_delete(check, OBJECT_SHADER, name);
    return object_create(check, OBJECT_PROGRAM, name, sizeof(Program), release_program);
}

Program *program_for_name(Check *check, GLuint name)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, name);
    if (program || !name || object_find(check->context, OBJECT_SHADER, name))
        return program;
    program = program_create(check, name);
    program->link = LINK_UNKNOWN;
    program->stages = program->linked_stages = ALL_STAGES;
    program->has_unseen_shaders = true;
    return program;
}

static void apply_create_program(Check *check)
{
    program_create(check, (GLuint)check->call->result.u);
}

/* glDeleteObjectARB takes either kind. */
static void apply_delete(Check *check)
{
    GLuint name = (GLuint)check->call->args[check->does->deletes].u;
    Shader *shader = object_find(check->context, OBJECT_SHADER, name);
    Program *program = object_find(check->context, OBJECT_PROGRAM, name);
    if (shader && check->call->function != FN_glDeleteProgram) {
        shader->doomed_at = shader->doomed_at ? shader->doomed_at : check->call->n;
        reap_shader(check, shader);
    } else if (program && check->does->object == OBJECT_PROGRAM) {
        program->doomed_at = program->doomed_at ? program->doomed_at : check->call->n;
        reap_program(check, program);
    }
}

/* What a call of glAttachShader or glDetachShader names. Either object may be null. */
typedef struct Pairing {
    Program *program;
    Shader *shader;
    size_t index;
    bool exists;
} Pairing;

static Pairing pairing_of(const Check *check)
{
    Pairing pair = {object_find(check->context, OBJECT_PROGRAM, arg_uint(check, ARG_program)),
                    object_find(check->context, OBJECT_SHADER, arg_uint(check, ARG_shader))};
    for (size_t i = 0; pair.program && i < pair.program->shader_count; i++)
        if (pair.program->shaders[i] == pair.shader)
            return (Pairing){pair.program, pair.shader, i, true};
    return pair;
}

/* ES 2.0 §2.10.3; ES 3.2 §7.3. */
static void check_stage_is_free(Check *check, const Program *program, const Shader *shader)
{
    static const Feature several_for_a_stage = {.gl = 10};
    for (size_t i = 0; i < program->shader_count && !has(check, &several_for_a_stage); i++) {
        if (program->shaders[i]->stage != shader->stage || shader->stage == STAGE_COUNT)
            continue;
        report(check, RULE_SHADER_STAGE_TWICE, "%s already has a %s, and %s allows only one",
               object_text(program).text, shader_kind(shader->stage), check->target->name);
        mention(check, program);
        mention(check, program->shaders[i]);
        return;
    }
}

static void check_attach(Check *check)
{
    Pairing pair = pairing_of(check);
    if (pair.exists) {
        report(check, RULE_SHADER_ATTACHMENT, "%s is already attached to %s", object_text(pair.shader).text,
               object_text(pair.program).text);
        mention(check, pair.program);
        mention(check, pair.shader);
    } else if (pair.program && pair.shader) {
        check_stage_is_free(check, pair.program, pair.shader);
    }
}

static void apply_attach(Check *check)
{
    Pairing pair = pairing_of(check);
    Program *program = pair.program;
    if (program && !pair.shader)
        program->has_unseen_shaders = true;
    if (!program || !pair.shader || pair.exists)
        return;
    program->shaders =
        grow_array(program->shaders, &program->shader_capacity, program->shader_count + 1, sizeof(Shader *));
    program->shaders[program->shader_count++] = object_hold(pair.shader);
}

static void check_detach(Check *check)
{
    Pairing pair = pairing_of(check);
    if (pair.exists || !pair.program || !pair.shader || pair.program->has_unseen_shaders)
        return;
    report(check, RULE_SHADER_ATTACHMENT, "%s is not attached to %s", object_text(pair.shader).text,
           object_text(pair.program).text);
    mention(check, pair.program);
    mention(check, pair.shader);
}

static void apply_detach(Check *check)
{
    Pairing pair = pairing_of(check);
    if (pair.exists)
        detach(check, pair.program, pair.index);
}

/* GL 4.6 compatibility §11.1.1 and §15.2.3. */
static void check_variable_name(Check *check)
{
    static const char prefix[] = "gl_";
    const Data *name = arg_data(check, ARG_name);
    if (!name_starts_with(name, prefix))
        return;
    Text text = {0};
    text_add_printable(&text, name->bytes, strnlen(name->bytes, name->size));
    report(check, RULE_PROGRAM_RESERVED_NAME, "%s begins with %s, so it cannot be given a location",
           text_string(&text), prefix);
    text_free(&text);
}

const Handler program_object_handlers[] = {
    {FOR(FN_glCreateShader), NULL, apply_create_shader},
    {FOR(FN_glCreateProgram), NULL, apply_create_program},
    {FOR(FN_glDeleteShader, FN_glDeleteProgram, FN_glDeleteObjectARB), NULL, apply_delete},
    {FOR(FN_glAttachShader), check_attach, apply_attach},
    {FOR(FN_glDetachShader), check_detach, apply_detach},
    {FOR(FN_glBindAttribLocation, FN_glBindFragDataLocation, FN_glBindFragDataLocationIndexed),
     check_variable_name},
    {0},
};
