#include "validators/program/outcomes.h"

#include "validators/core/core.h"
#include "validators/program/handlers.h"
#include "validators/shader/log.h"

enum { KEPT_BYTES = 256 };

void hand_over_compile(const Check *check, const Call *call, Source *source, BuildTargets under)
{
    build_hand_over(check, (Build){BUILD_COMPILE, call, .sources = &source, .source_count = 1}, under);
}

void hand_over_link(const Check *check, const Program *program, BuildKind kind, BuildTargets under)
{
    const LinkedSources *linked = &program->linked;
    build_hand_over(check,
                    (Build){kind, check->call, .program = &program->object, .sources = linked->sources,
                            .source_count = linked->count, .is_separable = linked->is_separable,
                            .has_feedback = linked->has_feedback},
                    under);
}

static Question question_about(const Program *program)
{
    return (Question){QUESTION_PROGRAM, .name = program->object.name,
                      .stages = program->linked_stages == ALL_STAGES ? 0 : program->linked_stages};
}

static Call *take_call(Call **kept)
{
    Call *call = *kept;
    *kept = NULL;
    return call;
}

void await_compile(Check *check, const Shader *shader)
{
    Question question = {QUESTION_SHADER, .name = arg_uint(check, ARG_shader)};
    Source *source = shader ? shader->sources.compiled : NULL;
    if (!source) {
        ask_outcome(check, question);
        return;
    }
    free(take_call(&source->unanswered));
    source->unanswered = call_copy(check->call, KEPT_BYTES);
    question.if_finished = true;
    if (!check->context->shader.is_parallel)
        ask(check, question);
}

/* A program that is in use may be drawn with, and no call name it again. */
void await_link(Check *check, Program *program)
{
    Question question = question_about(program);
    question.if_finished = program->object.references == 1;
    program->linked.unanswered = call_copy(check->call, KEPT_BYTES);
    if (!check->context->shader.is_parallel || !question.if_finished)
        ask(check, question);
}

static void ask_about_source(Check *check, const Source *source)
{
    const Shader *shader =
        source && source->unanswered ? object_find(check->context, OBJECT_SHADER, source->shader.name) : NULL;
    if (shader && shader->sources.compiled == source)
        ask(check, (Question){QUESTION_SHADER, .name = shader->object.name});
}

static bool waits_for_compile(const Check *check)
{
    GLenum pname = arg_uint(check, ARG_pname);
    return pname == GL_COMPILE_STATUS || pname == GL_INFO_LOG_LENGTH || has_arg(check, ARG_infoLog);
}

static bool waits_for_link(const Check *check)
{
    GLenum pname = arg_uint(check, ARG_pname);
    Effect effect = check->does->effect;
    return pname != GL_COMPLETION_STATUS_KHR && pname != GL_DELETE_STATUS && pname != GL_ATTACHED_SHADERS &&
           !has_arg(check, ARG_shaders) && effect != EFFECT_SOURCE && effect != EFFECT_ATTACH &&
           effect != EFFECT_DETACH && effect != EFFECT_BUILD && effect != EFFECT_DELETE;
}

void ask_awaited_outcome(Check *check, const Object *object)
{
    if (object->kind == OBJECT_SHADER) {
        if (waits_for_compile(check))
            ask_about_source(check, ((const Shader *)object)->sources.compiled);
        return;
    }
    const Program *program = (const Program *)object;
    if (!program->linked.unanswered || !waits_for_link(check))
        return;
    objects_keep(check->context);
    for (size_t i = 0; i < program->linked.count; i++)
        ask_about_source(check, program->linked.sources[i]);
    ask(check, question_about(program));
    objects_let_go(check->context);
}

/* An answer may come late, so it is about the call that was kept for it. */
static void recall(Check *check, Call **unanswered)
{
    if (!*unanswered)
        return;
    ValidatorThread *thread = check->draft->thread;
    free(thread->subject);
    check->call = check->draft->call = thread->subject = take_call(unanswered);
}

static void learn_shader(Check *check, const ShaderFact *fact)
{
    Shader *shader = object_find(check->context, OBJECT_SHADER, (GLuint)fact->name);
    Source *source = shader ? shader->sources.compiled : NULL;
    if (source)
        recall(check, &source->unanswered);
    if (!check->call)
        return;
    if (shader && shader->spir_v_at && fact->compiled)
        shader->specialized_at = check->call->n;
    if (source && fact->compiled)
        hand_over_compile(check, check->call, source, UNDER_AUTO);
    if (fact->compiled || !violate(check, RULE_SHADER_COMPILE))
        return;
    word_driver_log(check, shader_kind(shader ? shader->stage : STAGE_COUNT), (GLuint)fact->name, "compile",
                    fact->log, source);
    mention(check, shader);
}

/* The link also answers for the compiles that have had no answer of their own. */
static void hand_over_linked(const Check *check, const Program *program)
{
    for (size_t i = 0; i < program->linked.count; i++) {
        Source *source = program->linked.sources[i];
        Call *compile = take_call(&source->unanswered);
        if (compile || !source->shader.name)
            hand_over_compile(check, compile ? compile : check->call, source, UNDER_AUTO);
        free(compile);
    }
    if (!program->linked.is_partial)
        hand_over_link(check, program, BUILD_LINK, UNDER_AUTO);
}

static void learn_program(Check *check, const ProgramFact *fact)
{
    Program *program = object_find(check->context, OBJECT_PROGRAM, (GLuint)fact->name);
    if (program) {
        recall(check, &program->linked.unanswered);
        program_learn(program, fact);
        program->link = fact->linked ? LINK_DONE : LINK_FAILED;
        program->stages = fact->linked ? program->linked_stages : program->stages;
        program->stages_known = fact->linked && program->stages != ALL_STAGES;
    }
    if (program && fact->linked && check->call) {
        objects_keep(check->context);
        hand_over_linked(check, program);
        objects_let_go(check->context);
    }
    /* A driver may refuse any binary, and programs expect that of a stale cache (GL 4.6 compatibility §7.5).
     */
    if (fact->linked || !check->call || functions[check->call->function].canonical == FN_glProgramBinary ||
        !violate(check, RULE_PROGRAM_LINK))
        return;
    /* A log's lines name no shader. */
    const Source *source = program && program->linked.count == 1 ? program->linked.sources[0] : NULL;
    word_driver_log(check, "program", (GLuint)fact->name, "link", fact->log, source);
    mention(check, program);
}

void learn_build_outcome(Check *check, const Fact *fact)
{
    if (fact->kind == FACT_SHADER && check->context)
        learn_shader(check, &fact->shader);
    else if (fact->kind == FACT_PROGRAM && check->context)
        learn_program(check, &fact->program);
}
