#include "tests/rules/stage.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "api/enums.h"
#include "api/memory.h"
#include "trace/reader.h"
#include "validators/context.h"

static const int64_t limit_values[LIMIT_COUNT] = {
    [LIMIT_TEXTURE_SIZE] = 4096,
    [LIMIT_3D_TEXTURE_SIZE] = 256,
    [LIMIT_CUBE_MAP_TEXTURE_SIZE] = 4096,
    [LIMIT_RECTANGLE_TEXTURE_SIZE] = 4096,
    [LIMIT_ARRAY_TEXTURE_LAYERS] = 256,
    [LIMIT_TEXTURE_BUFFER_SIZE] = 65536,
    [LIMIT_TEXTURE_BUFFER_OFFSET_ALIGNMENT] = 16,
    [LIMIT_RENDERBUFFER_SIZE] = 4096,
    [LIMIT_COLOR_ATTACHMENTS] = 8,
    [LIMIT_DRAW_BUFFERS] = 8,
    [LIMIT_SAMPLES] = 4,
    [LIMIT_INTEGER_SAMPLES] = 4,
    [LIMIT_COLOR_TEXTURE_SAMPLES] = 4,
    [LIMIT_DEPTH_TEXTURE_SAMPLES] = 4,
    [LIMIT_FRAMEBUFFER_WIDTH] = 4096,
    [LIMIT_FRAMEBUFFER_HEIGHT] = 4096,
    [LIMIT_FRAMEBUFFER_LAYERS] = 256,
    [LIMIT_FRAMEBUFFER_SAMPLES] = 4,
    [LIMIT_TEXTURE_UNITS] = 8,
    [LIMIT_TEXTURE_COORDS] = 8,
    [LIMIT_COMBINED_TEXTURE_IMAGE_UNITS] = 32,
    [LIMIT_VERTEX_ATTRIBS] = 16,
    [LIMIT_ATTRIB_STACK_DEPTH] = 16,
    [LIMIT_CLIENT_ATTRIB_STACK_DEPTH] = 16,
    [LIMIT_LIST_NESTING] = 64,
    [LIMIT_PIXEL_MAP_TABLE] = 256,
    [LIMIT_FEEDBACK_BUFFERS] = 4,
    [LIMIT_FEEDBACK_SEPARATE_ATTRIBS] = 4,
    [LIMIT_VERTEX_STREAMS] = 4,
    [LIMIT_UNIFORM_BUFFER_BINDINGS] = 36,
    [LIMIT_UNIFORM_BLOCK_SIZE] = 16384,
    [LIMIT_UNIFORM_BUFFER_OFFSET_ALIGNMENT] = 16,
    [LIMIT_SHADER_STORAGE_BUFFER_BINDINGS] = 8,
    [LIMIT_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT] = 16,
    [LIMIT_ATOMIC_COUNTER_BUFFER_BINDINGS] = 8,
    [LIMIT_VERTEX_ATTRIB_BINDINGS] = 16,
    [LIMIT_VERTEX_ATTRIB_STRIDE] = 2048,
    [LIMIT_VERTEX_ATTRIB_RELATIVE_OFFSET] = 2047,
    [LIMIT_PATCH_VERTICES] = 32,
    [LIMIT_DUAL_SOURCE_DRAW_BUFFERS] = 1,
    [LIMIT_TEXTURE_IMAGE_UNITS] = 16,
    [LIMIT_IMAGE_UNITS] = 8,
    [LIMIT_COMPUTE_WORK_GROUP_COUNT_X] = 65535,
    [LIMIT_COMPUTE_WORK_GROUP_COUNT_Y] = 65535,
    [LIMIT_COMPUTE_WORK_GROUP_COUNT_Z] = 65535,
    [LIMIT_VARIABLE_GROUP_SIZE_X] = 512,
    [LIMIT_VARIABLE_GROUP_SIZE_Y] = 512,
    [LIMIT_VARIABLE_GROUP_SIZE_Z] = 64,
    [LIMIT_VARIABLE_GROUP_INVOCATIONS] = 512,
    [LIMIT_VIEWPORTS] = 16,
    [LIMIT_CLIP_DISTANCES] = 8,
    [LIMIT_SAMPLE_MASK_WORDS] = 1,
    [LIMIT_LIGHTS] = 10,
    [LIMIT_EVAL_ORDER] = 30,
    [LIMIT_MODELVIEW_STACK_DEPTH] = 32,
    [LIMIT_PROJECTION_STACK_DEPTH] = 4,
    [LIMIT_TEXTURE_STACK_DEPTH] = 4,
    [LIMIT_NAME_STACK_DEPTH] = 64,
    [LIMIT_DEBUG_MESSAGE_LENGTH] = 64,
    [LIMIT_DEBUG_GROUP_STACK_DEPTH] = 4,
    [LIMIT_LABEL_LENGTH] = 256,
    [LIMIT_COMBINED_UNIFORM_BLOCKS] = 70,
    [LIMIT_COMBINED_SHADER_STORAGE_BLOCKS] = 8,
    [LIMIT_COMBINED_IMAGE_UNIFORMS] = 8,
    [LIMIT_COMBINED_ATOMIC_COUNTERS] = 8,
};

static bool admit(void *user, const Call *call, RuleId rule)
{
    (void)call;
    ((Stage *)user)->fired[rule] = true;
    return true;
}

static void keep(void *user, const Finding *finding)
{
    Text *said = &((Stage *)user)->said;
    text_printf(said, "%s (", finding->message);
    codes_describe(said, finding->codes, "", " or ");
    text_printf(said, ") [%s]\non %s\n%sfix: %s\n", rules[finding->rule].id, finding->objects, finding->notes,
                finding->fix);
}

/* Plays the driver: it refuses what the case says, or else what the live context's rules expect it to. */
static void play_call(Stage *stage, Call *call)
{
    ValidatorThread *thread = offline_thread(stage->offline);
    Interest interest = thread->interest[call->function];
    call->n = ++stage->calls;
    call->error = stage->has_answer ? stage->answer : GL_NO_ERROR;
    if (interest & INTEREST_ROUTINE && !stage->has_answer && !stage->checks_all &&
        validator_routine(thread, call)) {
        stage->shortcuts++;
        return;
    }
    if (stage->checks_all && thread->context)
        memset(thread->context->core.familiar, 0, sizeof thread->context->core.familiar);
    if (interest) {
        validator_before(thread, call);
        stage->familiar_calls += thread->is_applied;
        if (!stage->has_answer && thread->predicted && !thread->inside_begin_end)
            call->error = GL_INVALID_OPERATION;
        /* A deferred error counts only with its own code. */
        if (!stage->has_answer && thread->context && thread->context->core.deferred)
            call->error = GL_INVALID_ENUM + __builtin_ctz(thread->context->core.deferred);
        call->error_predicted = call->error && thread->predicted;
        if (interest & INTEREST_AFTER || call->error)
            validator_after(thread, call);
    } else if (call->error) {
        validator_driver_error(thread, call);
    }
    stage->has_answer = false;
}

/* The trace reader turns a line of JSON into a call or a fact. */
static bool play_json(Stage *stage, const char *json, Text *error)
{
    int file = memfd_create("case", 0);
    dprintf(file, "{\"format\":\"glvet\",\"version\":1}\n%s\n", json);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    TraceReader *reader = trace_open(path, error);
    close(file);
    if (!reader)
        return false;
    Event event;
    EventKind kind = trace_read(reader, &event);
    if (kind == EVENT_CALL)
        play_call(stage, &event.call);
    else if (kind == EVENT_FACT)
        offline_fact(stage->offline, &event.fact);
    else
        text_printf(error, "%s in %s", trace_message(reader) ? trace_message(reader) : "nothing", json);
    trace_close(reader);
    return kind == EVENT_CALL || kind == EVENT_FACT;
}

/* Copies one value as JSON, in which enums, hexadecimal and 64-bit numbers are strings. Returns its end. */
static const char *translate_value(Text *json, const char *at)
{
    at += strspn(at, " ");
    if (*at == '[') {
        for (text_add(json, "["), at++; *at && *at != ']'; at += *at == ',') {
            at = translate_value(json, at);
            text_add(json, *at == ',' ? "," : "");
            if (*at == ')')
                break;
        }
        text_add(json, "]");
        return at + (*at == ']');
    }
    size_t length = strcspn(at, ",)]");
    if (*at == '"')
        for (length = 1; at[length] && at[length++] != '"';)
            length += at[length - 1] == '\\';
    if (strncmp(at, "NULL", length) == 0)
        text_add(json, "null");
    else if (*at == '"' || strspn(at, "-.0123456789e") >= length)
        text_add_bytes(json, at, length);
    else
        text_add_json(json, at, length);
    return at + length;
}

static bool translate_call(Text *json, const char *line, Text *error)
{
    char *name = copy_text(line, strcspn(line, "("));
    FunctionId id = function_find(name);
    const char *at = line + strlen(name);
    free(name);
    if (id == FUNCTION_COUNT || *at++ != '(') {
        text_add(error, "this is no call");
        return false;
    }
    const Function *function = &functions[id];
    text_printf(json, "{\"fn\":\"%s\",\"args\":{", function->name);
    int count = 0;
    for (; *at && *at != ')' && count < function->parameter_count; count++, at += *at == ',') {
        text_printf(json, "%s\"%s\":", count ? "," : "", function->parameters[count].name);
        at = translate_value(json, at);
    }
    if (*at != ')' || count != function->parameter_count) {
        text_printf(error, "%s takes %d arguments", function->name, function->parameter_count);
        return false;
    }
    text_add(json, "}");
    if (strncmp(at, ") = ", strlen(") = ")) == 0) {
        text_add(json, ",\"result\":");
        translate_value(json, at + strlen(") = "));
    }
    text_add(json, "}");
    return true;
}

bool stage_play(Stage *stage, const char *line, Text *error)
{
    memset(stage->fired, 0, sizeof stage->fired);
    text_clear(&stage->said);
    Text json = {0};
    bool played = *line == '{' ? play_json(stage, line, error)
                               : translate_call(&json, line, error) && play_json(stage, json.bytes, error);
    text_free(&json);
    return played;
}

static void add_context(Stage *stage, const Target *target)
{
    Limit limits[LIMIT_COUNT];
    for (LimitId id = 0; id < LIMIT_COUNT; id++)
        limits[id] =
            (Limit){limit_names[id], target_has_enum(target, limit_names[id]) ? limit_values[id] : 0};
    Text extensions = {0};
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++)
        if (target_has_extension(target, id))
            text_printf(&extensions, "%s ", extension_names[id]);
    ContextFact context = {.id = 1,
                           .share_group = 1,
                           .es = target->es,
                           .core = target->core,
                           .major = target->version / 10,
                           .minor = target->version % 10,
                           .extensions = text_string(&extensions),
                           .limits = {limits, LIMIT_COUNT}};
    offline_fact(stage->offline, &(Fact){FACT_CONTEXT, .context = context});
    text_free(&extensions);
}

static bool add_window(Stage *stage, const char *members, Text *error)
{
    static const char *const defaults[][2] = {
        {"window", "true"},          {"width", "256"},     {"height", "256"},
        {"red_bits", "8"},           {"green_bits", "8"},  {"blue_bits", "8"},
        {"alpha_bits", "8"},         {"depth_bits", "24"}, {"stencil_bits", "8"},
        {"double_buffered", "true"}, {"handle", "1"}};
    Text json = {0};
    text_printf(&json, "{\"fact\":\"surface\",\"id\":1%s%s", *members ? "," : "", members);
    for (size_t i = 0; i < COUNT_OF(defaults); i++) {
        char key[32];
        snprintf(key, sizeof key, "\"%s\"", defaults[i][0]);
        if (!strstr(members, key))
            text_printf(&json, ",%s:%s", key, defaults[i][1]);
    }
    text_add(&json, "}");
    bool played = play_json(stage, json.bytes, error);
    text_free(&json);
    return played;
}

bool stage_open(Stage *stage, const char *targets, const char *context, const char *window,
                const RuleSet *enabled, Text *error)
{
    TargetList list;
    bool known = target_list_parse(&list, targets, error);
    *stage =
        (Stage){.offline = offline_create(
                    &list, &(ValidatorHost){stage, admit, keep, .driver_errors = true, .enabled = *enabled})};
    if (!known || (context && strcmp(context, "none") == 0))
        return known;
    if ((context || list.targets[0].live) &&
        !target_list_parse(&list, context ? context : "gl4.6-compat", error))
        return false;
    add_context(stage, &list.targets[0]);
    if (!add_window(stage, window, error))
        return false;
    offline_fact(stage->offline, &(Fact){FACT_CURRENT, .current = {1, 1, 1}});
    return true;
}

void stage_close(Stage *stage)
{
    offline_destroy(stage->offline);
    text_free(&stage->said);
}
