/* Compiling and linking, binaries, and what the driver says of them (GL 4.6 compatibility §7.1 to §7.3 and
 * §7.5). */
#include <inttypes.h>
#include <string.h>

#include "validators/program/handlers.h"
#include "validators/subject.h"

static void apply_source(Check *check)
{
    Shader *shader = call_subject(check->context, check->call);
    if (shader)
        shader->spir_v_at = shader->specialized_at = 0;
}

static void check_compile(Check *check)
{
    const Shader *shader = call_subject(check->context, check->call);
    if (!shader || !shader->spir_v_at)
        return;
    report(check, RULE_SHADER_SPIR_V, "%s holds a SPIR-V module, which is not compiled but specialized",
           object_text(shader).text);
    mention(check, shader);
    note(check, "it got the module at call %" PRIu64, shader->spir_v_at);
}

static void check_specialize(Check *check)
{
    const Shader *shader = call_subject(check->context, check->call);
    if (!shader)
        return;
    if (!shader->spir_v_at) {
        report(check, RULE_SHADER_SPIR_V, "%s holds no SPIR-V module", object_text(shader).text);
    } else if (shader->specialized_at) {
        report(check, RULE_SHADER_SPIR_V, "%s is already specialized", object_text(shader).text);
        note(check, "it was specialized at call %" PRIu64, shader->specialized_at);
    } else {
        suspect(check);
        report(check, RULE_SHADER_SPIR_V,
               "the module lacks this entry point for a %s, or one of these constants",
               shader_kind(shader->stage));
        advise(check, "pass an OpEntryPoint and SpecIds that the module declares");
    }
    mention(check, shader);
}

static void apply_compile(Check *check)
{
    ask_outcome(check, (Question){QUESTION_SHADER, .name = arg_uint(check, ARG_shader)});
}

/* Each driver has its own formats, and only it can read them. */
static void suspect_binary(Check *check, Codes codes)
{
    if (has_error(check))
        return;
    suspect(check);
    report(check, RULE_BINARY_FORMAT, "the driver does not take this binary in format %s",
           enum_text(arg_uint(check, ARG_binaryFormat)).text);
    name_codes(check, codes);
}

static void check_shader_binary(Check *check)
{
    bool is_spir_v = arg_uint(check, ARG_binaryFormat) == GL_SHADER_BINARY_FORMAT_SPIR_V;
    unsigned stages = 0;
    for (size_t i = 0, count = arg_length(check, ARG_shaders); i < count; i++) {
        const Shader *shader =
            require_name(check, OBJECT_SHADER, (GLuint)arg_element(check, ARG_shaders, i).u);
        if (!shader || is_spir_v || shader->stage == STAGE_COUNT)
            continue;
        if (stages >> shader->stage & 1) {
            report(check, RULE_SHADER_STAGE_TWICE, "shaders has more than one %s",
                   shader_kind(shader->stage));
            mention(check, shader);
        }
        stages |= 1U << shader->stage;
    }
    suspect_binary(check, INVALID_ENUM | INVALID_VALUE | INVALID_OPERATION);
}

static void apply_shader_binary(Check *check)
{
    bool is_spir_v = arg_uint(check, ARG_binaryFormat) == GL_SHADER_BINARY_FORMAT_SPIR_V;
    for (size_t i = 0, count = arg_length(check, ARG_shaders); i < count; i++) {
        Shader *shader =
            object_find(check->context, OBJECT_SHADER, (GLuint)arg_element(check, ARG_shaders, i).u);
        if (shader) {
            shader->spir_v_at = is_spir_v ? check->call->n : 0;
            shader->specialized_at = 0;
        }
    }
}

static void check_program_binary(Check *check)
{
    suspect_binary(check, INVALID_ENUM);
}

/* Asking for the binary's length would have the driver write the binary at each link. */
static void check_get_binary(Check *check)
{
    if (has_error(check))
        return;
    suspect(check);
    report(check, RULE_PROGRAM_QUERY_SIZE,
           "bufSize %d is too small for the binary, or the driver has no binary format",
           arg_int(check, ARG_bufSize));
    mention(check, call_subject(check->context, check->call));
    advise(check, "ask for GL_NUM_PROGRAM_BINARY_FORMATS and GL_PROGRAM_BINARY_LENGTH first");
}

static unsigned stage_bits(Stage stage)
{
    return stage < STAGE_COUNT ? 1U << stage : ALL_STAGES;
}

static void begin_link(Check *check, Program *program, unsigned stages)
{
    program_learn(program, NULL);
    program->link = LINK_UNKNOWN;
    program->linked_at = check->call->n;
    program->linked_stages = stages;
    /* If the link fails, the former executable stays in use. */
    program->stages |= stages;
    program->stages_known = false;
    ask_outcome(check, (Question){QUESTION_PROGRAM, .name = program->object.name,
                                  .stages = stages == ALL_STAGES ? 0 : stages});
}

static void apply_link(Check *check)
{
    Program *program = program_for_name(check, arg_uint(check, ARG_program));
    if (!program)
        return;
    unsigned stages = has_arg(check, ARG_binary) || program->has_unseen_shaders ? ALL_STAGES : 0;
    for (size_t i = 0; i < program->shader_count; i++)
        stages |= stage_bits(program->shaders[i]->stage);
    begin_link(check, program, stages);
}

static void apply_create_shader_program(Check *check)
{
    Program *program = program_create(check, (GLuint)check->call->result.u);
    if (program)
        begin_link(check, program, stage_bits(stage_of_type(arg_uint(check, ARG_type))));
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
    Shader *shader = object_find(check->context, OBJECT_SHADER, (GLuint)fact->name);
    if (shader && shader->spir_v_at && fact->compiled && check->call)
        shader->specialized_at = check->call->n;
    if (fact->compiled || !check->call || !violate(check, RULE_SHADER_COMPILE))
        return;
    word_failure(check, shader_kind(shader ? shader->stage : STAGE_COUNT), (GLuint)fact->name, "compile",
                 fact->log);
    mention(check, shader);
}

static void learn_program(Check *check, const ProgramFact *fact)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, (GLuint)fact->name);
    if (program) {
        program_learn(program, fact);
        program->link = fact->linked ? LINK_DONE : LINK_FAILED;
        program->stages = fact->linked ? program->linked_stages : program->stages;
        program->stages_known = fact->linked && program->stages != ALL_STAGES;
    }
    /* A driver may refuse any binary, and programs expect that of a stale cache (GL 4.6 compatibility §7.5).
     */
    if (fact->linked || !check->call || functions[check->call->function].canonical == FN_glProgramBinary ||
        !violate(check, RULE_PROGRAM_LINK))
        return;
    word_failure(check, "program", (GLuint)fact->name, "link", fact->log);
    mention(check, program);
}

void learn_build_outcome(Check *check, const Fact *fact)
{
    if (fact->kind == FACT_SHADER && check->context)
        learn_shader(check, &fact->shader);
    else if (fact->kind == FACT_PROGRAM && check->context)
        learn_program(check, &fact->program);
}

const Handler program_build_handlers[] = {
    {FOR(FN_glShaderSource), NULL, apply_source},
    {FOR(FN_glCompileShader, FN_glCompileShaderIncludeARB), check_compile, apply_compile},
    {FOR(FN_glSpecializeShader), check_specialize, apply_compile},
    {FOR(FN_glShaderBinary), check_shader_binary, apply_shader_binary},
    {FOR(FN_glLinkProgram), NULL, apply_link},
    {FOR(FN_glProgramBinary), check_program_binary, apply_link},
    {FOR(FN_glGetProgramBinary), check_get_binary},
    {FOR(FN_glCreateShaderProgramv, FN_glCreateShaderProgramvEXT, FN_glCreateShaderProgramEXT), NULL,
     apply_create_shader_program},
    {0},
};
