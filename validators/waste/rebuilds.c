/* The same sources, compiled or linked frame after frame. */
#include <inttypes.h>

#include "validators/program/program.h"
#include "validators/subject.h"

/* More frames than a loading screen spends on one program. */
enum { REBUILD_FRAMES = 100 };

static uint64_t key_of_source(const Source *source)
{
    return source && source->text ? (uint64_t)source->length << 32 | (source->hash ^ source->type) : 0;
}

/* A new build takes the place of the one that is longest past. */
static Rebuild *find_build(Check *check, uint64_t key)
{
    Rebuild *builds = check->context->waste.builds;
    Rebuild *oldest = builds;
    for (Rebuild *build = builds; build < builds + REMEMBERED_BUILDS; build++) {
        if (build->key == key)
            return build;
        if (oldest->key && (!build->key || build->habit.frame < oldest->habit.frame))
            oldest = build;
    }
    *oldest = (Rebuild){key};
    return oldest;
}

static void follow_build(Check *check, Rebuild *build, const void *object, const char *what)
{
    uint64_t frames = habit_repeat(&build->habit, current_frame(check));
    if (frames == 1)
        build->first_at = check->call->n;
    if (frames < REBUILD_FRAMES)
        return;
    report(check, RULE_SHADER_REBUILT, "the same %s again, frame after frame", what);
    mention(check, object);
    note(check, "that has happened in %" PRIu64 " frames since call %" PRIu64, frames, build->first_at);
}

/* While a program loads, one vertex shader is often compiled along with each new fragment shader. */
static void apply_compile(Check *check)
{
    const Shader *shader = call_subject(check->context, check->call);
    uint64_t key = shader ? key_of_source(shader->sources.compiled) : 0;
    if (!key)
        return;
    WasteState *state = &check->context->waste;
    Rebuild *build = find_build(check, key);
    if (!build->habit.frames)
        state->new_source_at = check->call->n;
    else if (build->first_at < state->new_source_at)
        build->habit.frames = 0;
    follow_build(check, build, shader, "source is compiled");
}

static void apply_link(Check *check)
{
    GLuint name = has_arg(check, ARG_program) ? arg_uint(check, ARG_program) : (GLuint)check->call->result.u;
    const Program *program = object_find(check->context, OBJECT_PROGRAM, name);
    if (!program || program->linked.is_partial || !program->linked.count)
        return;
    uint64_t sum = 0;
    for (size_t i = 0; i < program->linked.count; i++) {
        if (!key_of_source(program->linked.sources[i]))
            return;
        sum += key_of_source(program->linked.sources[i]);
    }
    follow_build(check, find_build(check, ~sum), program, "sources are linked");
}

static void apply_load(Check *check)
{
    bool is_binary = has_arg(check, ARG_binary);
    const Data *data = arg_data(check, is_binary ? ARG_binary : ARG_string);
    if (!data || !data->size)
        return;
    unsigned hash = 0;
    HASH_VALUE(data->bytes, data->size, hash);
    follow_build(check, find_build(check, (uint64_t)data->size << 32 | hash),
                 call_subject(check->context, check->call),
                 is_binary ? "binary is loaded" : "assembly program is loaded");
}

const Handler rebuild_handlers[] = {
    {FOR(FN_glCompileShader, FN_glCompileShaderIncludeARB), NULL, apply_compile},
    {FOR(FN_glLinkProgram, FN_glCreateShaderProgramv, FN_glCreateShaderProgramvEXT,
         FN_glCreateShaderProgramEXT),
     NULL, apply_link},
    {FOR(FN_glProgramBinary, FN_glProgramStringARB, FN_glNamedProgramStringEXT), NULL, apply_load},
    {0},
};
