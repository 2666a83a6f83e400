#include "tools/replay/driver_gaps.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/describe.h"
#include "api/enums.h"

enum { LOG_SIZE = 1024 };

static const char *driver_string(GLenum name)
{
    const char *string = REAL(glGetString, name);
    return string ? string : "";
}

static Target current_target(const Target *recorded)
{
    const char *version = driver_string(GL_VERSION);
    char *end = NULL;
    ContextFact fact = {.es = recorded->es, .core = recorded->core};
    fact.major = strtol(version + strcspn(version, "0123456789"), &end, 10);
    fact.minor = *end ? strtol(end + 1, NULL, 10) : 0;
    if (!fact.es && fact.major * 10 + fact.minor >= 32)
        fact.core = driver_integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_CORE_PROFILE_BIT;

    Text extensions = {0};
    if (fact.major < 3)
        text_add(&extensions, driver_string(GL_EXTENSIONS));
    for (GLint i = 0, count = fact.major < 3 ? 0 : driver_integer(GL_NUM_EXTENSIONS); i < count; i++)
        text_printf(&extensions, "%s ", (const char *)REAL(glGetStringi, GL_EXTENSIONS, i));
    fact.extensions = text_string(&extensions);
    Target target = target_of_context(&fact);
    text_free(&extensions);
    return target;
}

static const char *api_name(const Target *target)
{
    return target->es ? "OpenGL ES" : "OpenGL";
}

void gaps_compare_context(Player *player, PlayedContext *context)
{
    const Target *recorded = &context->recorded, *actual = &context->actual;
    context->actual = current_target(recorded);
    context->lesser = actual->version < recorded->version;
    if (context->lesser)
        complain(player, PLAY_NOTE, "the trace was made on %s %d.%d, and this driver, %s, has only %d.%d",
                 api_name(recorded), recorded->version / 10, recorded->version % 10,
                 driver_string(GL_RENDERER), actual->version / 10, actual->version % 10);
    for (size_t i = 0; i < COUNT_OF(actual->extensions.words); i++)
        context->lesser |= (recorded->extensions.words[i] & ~actual->extensions.words[i]) != 0;
}

/* Names a function or an enum, and what gave it to the recorded context. */
static void describe_lack(Text *text, const Target *recorded, const char *name, const Availability *where)
{
    int version = !recorded->es ? where->gl : recorded->version < 20 ? where->gles1 : where->gles2;
    const char *joint = ", which comes with ";
    text_printf(text, "this driver lacks %s", name);
    if (version && version <= recorded->version) {
        text_printf(text, "%s%s %d.%d", joint, api_name(recorded), version / 10, version % 10);
        joint = " or ";
    }
    for (const uint16_t *each = where->extensions; *each != EXTENSION_NONE; each++) {
        if (target_has_extension(recorded, *each)) {
            text_printf(text, "%s%s", joint, extension_names[*each]);
            joint = " or ";
        }
    }
}

static void check_enum(Player *player, GLenum value)
{
    PlayedContext *context = player->context;
    size_t count = 0;
    const Enum *entries = enum_entries(API_GL, value, &count);
    if (!entries || !number_map_add(&context->known_enums, value) || target_has_enum(&context->actual, value))
        return;
    for (size_t i = 0; i < count; i++) {
        if (target_provides(&context->recorded, &entries[i].availability)) {
            Text text = {0};
            describe_lack(&text, &context->recorded, entries[i].name, &entries[i].availability);
            /* A program that asks about something has not yet used it. */
            if (semantics[player->call->function].effect == EFFECT_QUERY)
                number_map_remove(&context->known_enums, value);
            else
                complain(player, PLAY_DEPARTURE, "%s", text_string(&text));
            text_free(&text);
            return;
        }
    }
}

bool gaps_allow_call(Player *player, const Call *call, const Plan *plan)
{
    const PlayedContext *context = player->context;
    const Function *function = &functions[call->function];
    if (!plan->address || (!target_has_function(&context->actual, call->function) &&
                           target_has_function(&context->recorded, call->function))) {
        Text text = {0};
        describe_lack(&text, &context->recorded, function->name, &function->availability);
        refuse(player, "%s", text_string(&text));
        text_free(&text);
        return false;
    }
    for (int i = 0; !call->error && i < function->parameter_count; i++)
        if (argument_is_enum(call, i) && !function->parameters[i].indirection)
            check_enum(player, (GLenum)call->args[i].u);
    return true;
}

void gaps_compare_error(Player *player, const Call *call)
{
    GLenum error = REAL(glGetError);
    if (!error || call->error || call->unfinished)
        return;
    Text text = {0};
    describe_call(&text, call);
    complain(player, PLAY_DEPARTURE, "this driver refuses %s with %s, and the trace records no error",
             text_string(&text), enum_text(error).text);
    text_free(&text);
}

static const char *first_line(char *log)
{
    log[strcspn(log, "\n")] = '\0';
    return log[0] ? log : "its log is empty";
}

void gaps_compare_shader(Player *player, const ShaderFact *fact)
{
    GLuint shader = renaming_use(context_names(player->context, OBJECT_SHADER), (GLuint)fact->name);
    GLint compiled = GL_TRUE;
    REAL(glGetShaderiv, shader, GL_COMPILE_STATUS, &compiled);
    if (compiled || !fact->compiled)
        return;
    char log[LOG_SIZE] = "";
    REAL(glGetShaderInfoLog, shader, sizeof log, NULL, log);
    complain(player, PLAY_DEPARTURE,
             "shader %" PRId64 " compiled when it was traced, but not on this driver: %s", fact->name,
             first_line(log));
}

void gaps_explain_link(Player *player, const ProgramFact *fact, GLuint program)
{
    char log[LOG_SIZE] = "";
    GLint shaders = 0;
    REAL(glGetProgramInfoLog, program, sizeof log, NULL, log);
    REAL(glGetProgramiv, program, GL_ATTACHED_SHADERS, &shaders);
    complain(player, PLAY_DEPARTURE,
             "program %" PRId64 " linked when it was traced, but not on this driver: %s", fact->name,
             shaders || log[0] ? first_line(log)
                               : "it has no shaders, and a program binary suits one driver only");
}

void gaps_compare_framebuffer(Player *player, const FramebufferFact *fact)
{
    if (fact->status != GL_FRAMEBUFFER_COMPLETE || !fact->name)
        return;
    GLint name = (GLint)renaming_use(context_names(player->context, OBJECT_FRAMEBUFFER), (GLuint)fact->name);
    if (driver_integer(GL_DRAW_FRAMEBUFFER_BINDING) != name)
        return;
    GLenum status = REAL(glCheckFramebufferStatus, GL_FRAMEBUFFER);
    if (status && status != GL_FRAMEBUFFER_COMPLETE)
        complain(player, PLAY_DEPARTURE,
                 "framebuffer %" PRId64 " was complete when it was traced, but this driver says %s",
                 fact->name, enum_text(status).text);
}
