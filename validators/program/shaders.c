/* Making shaders and programs, and what the driver says of compiling and linking them (GL 4.6 compatibility
 * §7.1 to §7.3).
 */
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "validators/program/program.h"
#include "validators/subject.h"

static unsigned stage_bits(Stage stage)
{
    return stage < STAGE_COUNT ? 1U << stage : ALL_STAGES;
}

static void apply_create_shader(Check *check)
{
    if (!(GLuint)check->call->result.u)
        return;
    Shader *shader = object_create(check, OBJECT_SHADER, (GLuint)check->call->result.u, sizeof *shader, NULL);
    shader->stage = stage_of_type(arg_uint(check, ARG_type));
}

static void release_program(void *object)
{
    Program *program = object;
    for (size_t i = 0; i < program->shader_count; i++)
        object_drop(program->shaders[i]);
    free(program->shaders);
    program_learn(program, NULL);
}

static Program *create_program(Check *check, GLuint name, unsigned stages_held)
{
    if (!name)
        return NULL;
    Program *program = object_create(check, OBJECT_PROGRAM, name, sizeof *program, release_program);
    program->stages = program->linked_stages = stages_held;
    program->has_unseen_shaders = stages_held == ALL_STAGES;
    return program;
}

Program *program_for_name(Check *check, GLuint name)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, name);
    return program ? program : create_program(check, name, ALL_STAGES);
}

static void apply_create_program(Check *check)
{
    create_program(check, (GLuint)check->call->result.u, 0);
}

static void apply_create_shader_program(Check *check)
{
    GLuint name = (GLuint)check->call->result.u;
    if (create_program(check, name, stage_bits(stage_of_type(arg_uint(check, ARG_type)))))
        ask_outcome(check, (Question){QUESTION_PROGRAM, .name = name});
}

static size_t attachment_of(const Program *program, GLuint shader)
{
    size_t index = 0;
    while (index < program->shader_count && program->shaders[index]->object.name != shader)
        index++;
    return index;
}

static void apply_attach(Check *check)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, arg_uint(check, ARG_program));
    Shader *shader = object_find(check->context, OBJECT_SHADER, arg_uint(check, ARG_shader));
    if (program && !shader)
        program->has_unseen_shaders = true;
    if (!program || !shader || attachment_of(program, shader->object.name) < program->shader_count)
        return;
    program->shaders =
        grow_array(program->shaders, &program->shader_capacity, program->shader_count + 1, sizeof(Shader *));
    program->shaders[program->shader_count++] = object_hold(shader);
}

static void apply_detach(Check *check)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, arg_uint(check, ARG_program));
    size_t index = program ? attachment_of(program, arg_uint(check, ARG_shader)) : 0;
    if (!program || index == program->shader_count)
        return;
    object_drop(program->shaders[index]);
    program->shaders[index] = program->shaders[--program->shader_count];
}

static void apply_block_binding(Check *check)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, arg_uint(check, ARG_program));
    GLuint index = arg_uint(check, ARG_uniformBlockIndex);
    if (program && index < program->blocks.count) {
        program->blocks.items[index].binding = arg_uint(check, ARG_uniformBlockBinding);
        program->blocks.items[index].bound_at = check->call->n;
    }
}

/* Shaders and programs share their names, and glDeleteObjectARB takes either. */
static void apply_delete(Check *check)
{
    GLuint name = (GLuint)check->call->args[check->does->deletes].u;
    if (check->call->function != FN_glDeleteProgram && object_find(check->context, OBJECT_SHADER, name))
        object_delete(check, OBJECT_SHADER, name);
    if (check->does->object == OBJECT_PROGRAM && object_find(check->context, OBJECT_PROGRAM, name))
        object_delete(check, OBJECT_PROGRAM, name);
}

/* The driver must not be asked about a name that it has refused. */
static void check_name(Check *check)
{
    if (!call_subject(check->context, check->call))
        doubt(check);
}

static void apply_compile(Check *check)
{
    ask_outcome(check, (Question){QUESTION_SHADER, .name = arg_uint(check, ARG_shader)});
}

static void apply_link(Check *check)
{
    Program *program = program_for_name(check, arg_uint(check, ARG_program));
    if (!program)
        return;
    program_learn(program, NULL);
    bool is_binary = functions[check->call->function].canonical == FN_glProgramBinary;
    program->linked_at = check->call->n;
    program->linked_stages = is_binary || program->has_unseen_shaders ? ALL_STAGES : 0;
    for (size_t i = 0; i < program->shader_count; i++)
        program->linked_stages |= stage_bits(program->shaders[i]->stage);
    /* If the link fails, the former executable stays in use. */
    program->stages |= program->linked_stages;
    program->stages_known = false;
    ask_outcome(check, (Question){QUESTION_PROGRAM, .name = program->object.name});
}

/* The first line of a log that says "error", or else its first line. */
static const char *telling_line(const char *log)
{
    const char *line = strcasestr(log, "error");
    if (!line)
        return log + strspn(log, "\r\n");
    while (line > log && line[-1] != '\n')
        line--;
    return line;
}

static void note_log(Check *check, const char *log)
{
    enum { MAX_LINES = 40 };
    Text text = {0};
    size_t lines = 0;
    for (size_t length = 0; *(log += strspn(log, "\r\n")); log += length) {
        length = strcspn(log, "\r\n");
        text_clear(&text);
        text_add_printable(&text, log, length);
        if (++lines <= MAX_LINES)
            note(check, "log: %s", text_string(&text));
    }
    if (lines > MAX_LINES)
        note(check, "the log has %zu more lines", lines - MAX_LINES);
    text_free(&text);
}

static void word_failure(Check *check, const char *kind, GLuint name, const char *verb, const char *log)
{
    enum { MAX_QUOTED = 200 };
    const char *line = telling_line(log ? log : "");
    size_t length = strcspn(line, "\r\n");
    Text quoted = {0};
    text_add_printable(&quoted, line, length < MAX_QUOTED ? length : MAX_QUOTED);
    word(check, "%s %u failed to %s: %s", kind, name, verb,
         length ? text_string(&quoted) : "the driver's log is empty");
    text_free(&quoted);
    if (log && (length > MAX_QUOTED || line != log || line[length + strspn(line + length, "\r\n")]))
        note_log(check, log);
}

static void learn_shader(Check *check, const ShaderFact *fact)
{
    if (fact->compiled || !check->call || !violate(check, RULE_SHADER_COMPILE))
        return;
    const Shader *shader = object_find(check->context, OBJECT_SHADER, (GLuint)fact->name);
    word_failure(check, shader_kind(shader ? shader->stage : STAGE_COUNT), (GLuint)fact->name, "compile",
                 fact->log);
    mention(check, shader);
}

static void learn_program(Check *check, const ProgramFact *fact)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, (GLuint)fact->name);
    if (program)
        program_learn(program, fact);
    if (program && fact->linked) {
        program->stages = program->linked_stages;
        program->stages_known = program->stages != ALL_STAGES;
    }
    /* A driver may refuse any binary, and programs expect that of a stale cache (GL 4.6 compatibility §7.5).
     */
    if (fact->linked || !check->call || functions[check->call->function].canonical == FN_glProgramBinary ||
        !violate(check, RULE_PROGRAM_LINK))
        return;
    word_failure(check, "program", (GLuint)fact->name, "link", fact->log);
    mention(check, program);
}

static void learn_fact(Check *check, const Fact *fact)
{
    if (fact->kind == FACT_SHADER && check->context)
        learn_shader(check, &fact->shader);
    else if (fact->kind == FACT_PROGRAM && check->context)
        learn_program(check, &fact->program);
}

static const Handler shader_handlers[] = {
    {FOR(FN_glCreateShader), NULL, apply_create_shader},
    {FOR(FN_glCreateProgram), NULL, apply_create_program},
    {FOR(FN_glCreateShaderProgramv, FN_glCreateShaderProgramvEXT), NULL, apply_create_shader_program},
    {FOR(FN_glAttachShader), NULL, apply_attach},
    {FOR(FN_glDetachShader), NULL, apply_detach},
    {FOR(FN_glUniformBlockBinding), NULL, apply_block_binding},
    {FOR(FN_glDeleteShader, FN_glDeleteProgram, FN_glDeleteObjectARB), NULL, apply_delete},
    {FOR(FN_glCompileShader, FN_glCompileShaderIncludeARB, FN_glSpecializeShader), check_name, apply_compile},
    {FOR(FN_glLinkProgram), check_name, apply_link},
    {FOR(FN_glProgramBinary), check_name, apply_link, .only_doubts = true},
    {0},
};

static void destroy(Context *context)
{
    object_drop(context->programs.program);
    object_drop(context->programs.pipeline);
}

const Family program_family = {(const Handler *const[]){shader_handlers, program_use_handlers, NULL},
                               .destroy = destroy, .fact = learn_fact};
