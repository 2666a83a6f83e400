/* Sources, compiles, links and binaries (GL 4.6 compatibility §7.1 to §7.3 and §7.5). */
#include <inttypes.h>

#include "api/memory.h"
#include "validators/program/handlers.h"
#include "validators/program/outcomes.h"
#include "validators/subject.h"

static Source *source_of_call(const Check *check, Stage stage)
{
    GLenum type = stage < STAGE_COUNT ? stage_infos[stage].type : 0;
    ArgumentRole role = has_arg(check, ARG_strings) ? ARG_strings : ARG_string;
    const Data *data = arg_data(check, role);
    if (!has_arg(check, ARG_count))
        return source_create(type, data, 1);
    return source_create(type, data ? data->bytes : NULL, arg_length(check, role));
}

static void apply_source(Check *check)
{
    Shader *shader = call_subject(check->context, check->call);
    if (!shader)
        return;
    shader->spir_v_at = shader->specialized_at = 0;
    Source *source = source_of_call(check, shader->stage);
    source_drop(shader->sources.given);
    shader->sources.given = source;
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
        await_driver(check, FOR_ALL_TARGETS);
        report(check, RULE_SHADER_SPIR_V,
               "the module lacks this entry point for a %s, or one of these constants",
               shader_kind(shader->stage));
        advise(check, "pass an OpEntryPoint and SpecIds that the module declares");
    }
    mention(check, shader);
}

static void apply_compile(Check *check)
{
    Shader *shader = call_subject(check->context, check->call);
    Source *source = shader ? shader->sources.given : NULL;
    objects_keep(check->context);
    if (source) {
        source_drop(shader->sources.compiled);
        shader->sources.compiled = source_hold(source);
        source_name(source, &shader->object);
        hand_over_compile(check, check->call, source, UNDER_NAMED);
    }
    await_compile(check, shader);
    objects_let_go(check->context);
}

/* Each driver has its own formats, and only it can read them. */
static void suspect_binary(Check *check, Codes codes)
{
    if (has_error(check))
        return;
    await_driver(check, FOR_ALL_TARGETS);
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
            shader_sources_free(&shader->sources);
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
    await_driver(check, FOR_ALL_TARGETS);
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
    objects_keep(check->context);
    if (!program->linked.is_partial || has_arg(check, ARG_binary))
        hand_over_link(check, program, BUILD_LINK, UNDER_NAMED);
    await_link(check, program);
    objects_let_go(check->context);
}

static void keep_linked_sources(Program *program, bool is_binary)
{
    LinkedSources *linked = &program->linked;
    linked_sources_free(linked);
    linked->is_separable = program->next_is_separable;
    linked->has_feedback = program->next_feedback_buffers;
    linked->is_partial = is_binary || program->has_unseen_shaders || !program->shader_count;
    linked->sources = allocate(program->shader_count + 1, sizeof(Source *));
    for (size_t i = 0; !is_binary && i < program->shader_count; i++) {
        Source *source = program->shaders[i]->sources.compiled;
        linked->is_partial |= !source;
        if (source) {
            source_name(source, &program->shaders[i]->object);
            linked->sources[linked->count++] = source_hold(source);
        }
    }
}

static void apply_link(Check *check)
{
    Program *program = program_for_name(check, arg_uint(check, ARG_program));
    if (!program)
        return;
    unsigned stages = has_arg(check, ARG_binary) || program->has_unseen_shaders ? ALL_STAGES : 0;
    for (size_t i = 0; i < program->shader_count; i++)
        stages |= stage_bits(program->shaders[i]->stage);
    keep_linked_sources(program, has_arg(check, ARG_binary));
    begin_link(check, program, stages);
}

static void apply_create_shader_program(Check *check)
{
    Program *program = program_create(check, (GLuint)check->call->result.u);
    if (!program)
        return;
    Stage stage = stage_of_type(arg_uint(check, ARG_type));
    Source *source = source_of_call(check, stage);
    program->next_is_separable = true;
    program->linked = (LinkedSources){allocate(1, sizeof(Source *)), .is_separable = true};
    program->linked.sources[program->linked.count++] = source;
    hand_over_compile(check, check->call, source, UNDER_NAMED);
    begin_link(check, program, stage_bits(stage));
}

static void apply_parameter(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    if (program && arg_uint(check, ARG_pname) == GL_PROGRAM_SEPARABLE)
        program->next_is_separable = arg_int(check, ARG_value);
}

/* ES 2.0 §3.3; ES 3.2 §13.5. It is looked at once after each link, for all the targets. */
static void check_points(Check *check)
{
    if (arg_uint(check, ARG_mode) != GL_POINTS || !check->target->live || has_error(check) ||
        check->in_list || check->context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD)
        return;
    const ProgramState *state = &check->context->programs;
    Program *program = (Program *)program_of_stage(state, STAGE_VERTEX);
    if (!program || !program->known || program->linked.is_partial || program->linked.has_drawn_points ||
        program_of_stage(state, STAGE_TESS_EVALUATION) || program_of_stage(state, STAGE_GEOMETRY))
        return;
    program->linked.has_drawn_points = true;
    hand_over_link(check, program, BUILD_POINTS, UNDER_ES);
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
    {FOR(FN_glProgramParameteri), NULL, apply_parameter},
    {.serves = takes_one_mode, .check = check_points},
    {0},
};
