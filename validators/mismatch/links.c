/* What takes effect only at a compile or a link, and is given after the last one. GL 4.6 core §7.1, §7.3,
 * §11.1.1, §11.1.2.1 and §15.2.3. */
#include <inttypes.h>

#include "validators/mismatch/handlers.h"
#include "validators/program/names.h"
#include "validators/subject.h"

enum { MOST_SETTINGS = 256 };

/* A call that repeats what the last link had leaves nothing to wait for. */
static void set(Check *check, LinkSettingKind kind, const char *name, size_t length, uint64_t value)
{
    Program *program = call_subject(check->context, check->call);
    if (!program)
        return;
    LinkSettings *settings = &program->link_settings;
    LinkSetting *setting = settings->items, *end = setting + settings->count;
    while (setting < end && !(setting->kind == kind && strlen(setting->name) == length &&
                              memcmp(setting->name, name, length) == 0))
        setting++;
    if (setting == end) {
        if (settings->count == MOST_SETTINGS)
            return;
        settings->items =
            grow_array(settings->items, &settings->capacity, settings->count + 1, sizeof *setting);
        setting = &settings->items[settings->count++];
        *setting = (LinkSetting){kind, copy_text(name, length)};
    } else if (setting->value == value) {
        return;
    }
    setting->value = value;
    setting->function = check->call->function;
    setting->set_at = settings->changed_at = check->call->n;
}

/* The variant is the LinkSettingKind. Each of these functions has the location after the program. */
static void apply_location(Check *check)
{
    const Data *name = arg_data(check, ARG_name);
    if (name)
        set(check, check->variant, name->bytes, strnlen(name->bytes, name->size),
            (GLuint)check->call->args[1].u);
}

static void apply_varyings(Check *check)
{
    const Data *names = arg_data(check, ARG_varyings);
    uint64_t digest = arg_uint(check, ARG_bufferMode);
    for (size_t i = 0, count = arg_length(check, ARG_varyings); i < count; i++) {
        const Data *name = &((const Data *)names->bytes)[i];
        unsigned hash = 0;
        HASH_VALUE(name->bytes, name->size, hash);
        digest = digest * 31 + hash;
    }
    set(check, LINK_VARYINGS, "", 0, digest);
}

static void apply_attach(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    if (program)
        program->link_settings.attached_at = check->call->n;
}

/* The location may be the wanted one by the shader's own word, or as that of the only output. */
static void check_location(Check *check, const Program *program, const LinkSetting *setting)
{
    bool is_output = setting->kind == LINK_OUTPUT;
    const Resource *variable =
        resource_named(is_output ? program->outputs : program->attributes, setting->name);
    bool is_there = variable && (uint64_t)variable->location == setting->value;
    forget_latest(check);
    if (!variable || (is_there && (!program->outline.is_whole || program->outline.gives_locations ||
                                   (is_output && program->outputs.count == 1))))
        return;
    report(check, RULE_LINK_NEEDED,
           "%s gave `%s` location %" PRIu64
           " after %s was linked, so it has the one that the driver chose, %s%d",
           functions[setting->function].name, variable->name, setting->value, object_text(program).text,
           is_there ? "here by luck also " : "", variable->location);
}

static bool is_linked_from(const Program *program, const Source *source)
{
    for (size_t i = 0; i < program->linked.count; i++)
        if (program->linked.sources[i]->hash == source->hash)
            return true;
    return false;
}

static void check_setting(Check *check, const Program *program, const LinkSetting *setting)
{
    if (setting->kind != LINK_VARYINGS)
        check_location(check, program, setting);
    else if (is_recording(check->context->feedback.bound))
        report(check, RULE_LINK_NEEDED,
               "%s came after %s was linked, so the draw records the varyings of before",
               functions[setting->function].name, object_text(program).text);
    else
        return;
    note(check, "%s was call %" PRIu64, functions[setting->function].name, setting->set_at);
    mention_link(check, program);
}

/* A shader may also be compiled again for the sake of another program, which is then linked. */
static void check_shader(Check *check, const Program *program, const Shader *shader)
{
    const Source *source = shader->sources.compiled;
    uint64_t attached_at = program->link_settings.attached_at;
    bool is_new = attached_at > program->linked_at;
    if ((!is_new && shader->unlinked_at < program->linked_at) || !source || is_linked_from(program, source))
        return;
    report(check, RULE_LINK_NEEDED, "%s was %s after %s was linked, so the program runs without that code",
           object_text(shader).text, is_new ? "attached" : "compiled from new source",
           object_text(program).text);
    note(check, "that was call %" PRIu64, is_new ? attached_at : shader->unlinked_at);
    mention(check, shader);
    mention_link(check, program);
}

void check_link_is_current(Check *check, const Program *program)
{
    const LinkSettings *settings = &program->link_settings;
    if (program->linked.is_partial)
        return;
    for (size_t i = 0; settings->changed_at > program->linked_at && i < settings->count; i++)
        if (settings->items[i].set_at > program->linked_at)
            check_setting(check, program, &settings->items[i]);
    for (size_t i = 0; i < program->shader_count; i++)
        check_shader(check, program, program->shaders[i]);
}

static void apply_compile(Check *check)
{
    Shader *shader = call_subject(check->context, check->call);
    if (shader)
        shader->unlinked_at = check->call->n;
}

/* Programs empty a compiled shader's source to save memory. */
static void check_link(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    for (size_t i = 0; program && i < program->shader_count; i++) {
        const Shader *shader = program->shaders[i];
        const Source *given = shader->sources.given, *compiled = shader->sources.compiled;
        if (!given || !compiled || !given->text || !compiled->text || given->hash == compiled->hash ||
            !strstr(given->text, "main"))
            continue;
        report(check, RULE_COMPILE_NEEDED,
               "%s was given new source after its last compile, so the link takes the old code",
               object_text(shader).text);
        mention(check, shader);
        mention(check, program);
    }
}

static void apply_link(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    for (size_t i = 0; program && i < program->shader_count; i++)
        program->shaders[i]->unlinked_at = 0;
}

const Handler late_setting_handlers[] = {
    {FOR(FN_glBindAttribLocation), NULL, apply_location, LINK_ATTRIBUTE},
    {FOR(FN_glBindFragDataLocation, FN_glBindFragDataLocationIndexed), NULL, apply_location, LINK_OUTPUT},
    {FOR(FN_glTransformFeedbackVaryings), NULL, apply_varyings},
    {FOR(FN_glAttachShader), NULL, apply_attach},
    {FOR(FN_glCompileShader), NULL, apply_compile},
    {FOR(FN_glLinkProgram), check_link, apply_link},
    {0},
};
