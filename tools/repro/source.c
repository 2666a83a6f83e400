#include "tools/repro/source.h"

#include <inttypes.h>

#include "api/enums.h"
#include "findings/format.h"

static bool makes_variables(const Call *call)
{
    int8_t creates = semantics[call->function].creates;
    return creates >= 0 && argument_object(call, creates) != OBJECT_DISPLAY_LIST && !call->error &&
           argument_name_count(call, creates) && argument_name(call, creates, 0);
}

static void use_namesakes(Source *source, const Step *step, const Call *call)
{
    int8_t deletes = semantics[call->function].deletes;
    for (size_t i = 0; i < argument_name_count(call, deletes); i++)
        for (ObjectKind kind = OBJECT_NONE + 1; kind < OBJECT_KIND_COUNT; kind++)
            name_list_add(&source->used, object_key(step, kind, argument_name(call, deletes, i)));
}

/* The first pass: which names and client arrays the program has a use for. */
static void survey_step(void *user, const Step *step, const Call *call, const ValidatorThread *thread)
{
    Source *source = user;
    if (!call)
        return;
    gather_client_memory(source, step, thread);
    if (misnames_objects(source, step))
        use_namesakes(source, step, call);
    /* A finding at the making of an object may count the others, used or not. */
    bool is_counted = call->function == source->slice->tracker->chosen->call->function &&
                      source->slice->likeness != LIKENESS_NONE;
    for (int index = 0; index < functions[call->function].parameter_count; index++) {
        for (size_t i = 0; (is_counted || index != semantics[call->function].creates) &&
                           i < argument_name_count(call, index);
             i++)
            name_list_add(&source->used,
                          object_key(step, argument_object(call, index), argument_name(call, index, i)));
    }
}

static void count_generated_names(Source *source)
{
    for (size_t i = 0; i < source->slice->count; i++) {
        const Step *step = source->slice->steps[i];
        int creates =
            step->call && makes_variables(step->call) ? semantics[step->call->function].creates : -1;
        for (size_t each = 0; creates >= 0 && each < argument_name_count(step->call, creates); each++) {
            ObjectKey key = object_key(step, argument_object(step->call, creates),
                                       argument_name(step->call, creates, each));
            source->made[key.kind] += !each || name_list_has(&source->used, key);
        }
    }
}

/* Writes the name of its variable, after its type if it is new. */
static void declare(Source *source, const Step *step, ObjectKind kind, uint64_t name)
{
    ObjectKey key = object_key(step, kind, name);
    if (!name_list_has(&source->declared, key)) {
        text_add(&source->body, kind == OBJECT_SYNC             ? "GLsync "
                                : kind == OBJECT_TEXTURE_HANDLE ? "GLuint64 "
                                                                : "GLuint ");
        name_list_add(&source->declared, key);
        if (kind == OBJECT_SHADER)
            name_list_add(&source->declared, (ObjectKey){key.name, OBJECT_SHADER, key.owner});
    }
    add_variable(source, step, kind, name);
}

static void end_statement(Source *source, const Step *step)
{
    if (step == source->slice->tracker->chosen)
        text_add(&source->body, ";\n");
    else
        text_printf(&source->body, "; /* call %" PRIu64 " */\n", step->call->n);
    source->calls++;
}

/* One call for each name that is used, where the program may have generated thousands at once. With none, a
 * finding may still need that one was made. */
static void add_generation(Source *source, const Step *step, const Call *call, const ValidatorThread *thread)
{
    int8_t creates = semantics[call->function].creates;
    ObjectKind kind = argument_object(call, creates);
    size_t count = argument_name_count(call, creates), calls_before = source->calls;
    for (size_t i = 0; i < count; i++) {
        uint64_t name = argument_name(call, creates, i);
        bool stands_for_all =
            i + 1 == count && source->calls == calls_before && source->slice->likeness != LIKENESS_NONE;
        if (!stands_for_all && !name_list_has(&source->used, object_key(step, kind, name)))
            continue;
        if (!name_list_has(&source->declared, object_key(step, kind, name))) {
            text_add(&source->body, "    ");
            declare(source, step, kind, name);
            text_add(&source->body, " = 0;\n");
        }
        text_printf(&source->body, "    %s(", functions[call->function].name);
        for (int index = 0; index < creates - 1; index++) {
            add_argument(source, step, call, index, thread);
            text_add(&source->body, ", ");
        }
        text_add(&source->body, "1, &");
        add_variable(source, step, kind, name);
        text_add(&source->body, ")");
        end_statement(source, step);
    }
}

static bool is_written_through(const Source *source, const Step *map)
{
    for (size_t i = 0; i < source->slice->count; i++) {
        if (!source->slice->steps[i]->call && source->slice->steps[i]->source == map)
            return true;
    }
    return false;
}

enum { PINNED_SIZE = 1, PINNED_DATA = 2 };

/* Whole pages that outlive the call: AMD_pinned_memory, issue 5. */
static void add_pinned_memory(Source *source, const Step *step, const Call *call,
                              const ValidatorThread *thread)
{
    enum { PAGE = 4096, LARGEST = 1 << 30 };
    uint64_t size = call->args[PINNED_SIZE].u < LARGEST ? call->args[PINNED_SIZE].u : LARGEST;
    uint64_t room = (size / PAGE + 1) * PAGE;
    text_printf(&source->body,
                "    char *mapping_%" PRIu64 " = memset(aligned_alloc(%d, %" PRIu64 "), 0, %" PRIu64 ");\n",
                call->n, PAGE, room, room);
    const Data *data = call_data(call, PINNED_DATA);
    source->has_blanks |= step->blank;
    if (!data || !size || data->size < size || step->blank)
        return;
    text_printf(&source->body, "    memcpy(mapping_%" PRIu64 ", ", call->n);
    add_argument(source, step, call, PINNED_DATA, thread);
    text_printf(&source->body, ", %" PRIu64 ");\n", size);
}

static void add_call(Source *source, const Step *step, const Call *call, const ValidatorThread *thread)
{
    const Function *function = &functions[call->function];
    int creates = makes_variables(call) && step != source->slice->tracker->chosen
                      ? semantics[call->function].creates
                      : -1;
    look_up_function(source, &source->body, call->function);
    if (creates > 0 && creates == function->parameter_count - 1) {
        add_generation(source, step, call, thread);
        return;
    }
    bool pins = call_pins_memory(call) && call->args[PINNED_DATA].u;
    if (pins)
        add_pinned_memory(source, step, call, thread);
    text_add(&source->body, "    ");
    if (creates == function->parameter_count &&
        name_list_has(&source->used, object_key(step, argument_object(call, creates), call->result.u))) {
        declare(source, step, argument_object(call, creates), call->result.u);
        text_add(&source->body, " = ");
    } else if (traits_of(call->function)->topic == TOPIC_MAPPING && is_written_through(source, step)) {
        text_printf(&source->body, "char *mapping_%" PRIu64 " = ", call->n);
    }
    text_printf(&source->body, "%s(", function->name);
    for (int index = 0; index < function->parameter_count; index++) {
        text_add(&source->body, index ? ", " : "");
        if (pins && index == PINNED_DATA)
            text_printf(&source->body, "mapping_%" PRIu64, call->n);
        else
            add_argument(source, step, call, index, thread);
    }
    text_add(&source->body, ")");
    end_statement(source, step);
}

static void add_buffer_write(Source *source, const Step *step, const ValidatorThread *thread)
{
    const BufferWriteFact *write = &step->facts[0].buffer_write;
    const Buffer *buffer =
        thread->context ? object_find(thread->context, OBJECT_BUFFER, (GLuint)write->buffer) : NULL;
    const BufferMemory memory = buffer ? buffer_memory(buffer) : (BufferMemory){0};
    if (!step->source || memory.since != step->source->call->n || write->offset < memory.offset ||
        (int64_t)write->data.size > memory.length - (write->offset - memory.offset))
        return;
    text_printf(&source->body, "    memcpy(mapping_%" PRIu64 " + %" PRId64 ", (const GLubyte[])",
                memory.since, write->offset - memory.offset);
    add_elements(&source->body, &source->defines, &(Parameter){.type = TYPE_UINT8}, &write->data);
    text_printf(&source->body, ", %zu);\n", write->data.size);
}

static void add_symptoms(Text *text, const Tracker *tracker, const char *indent)
{
    const Call *call = tracker->chosen->call;
    for (size_t i = 0; i < tracker->symptom_count; i++) {
        const Symptom *symptom = &tracker->symptoms[i];
        text_printf(text, "%s * %s: ", indent, severity_names[rules[symptom->rule].severity]);
        add_comment_text(text, symptom->message);
        if (symptom->codes) {
            text_add(text, " (");
            format_codes(text, symptom->codes);
            text_add(text, ")");
        }
        text_printf(text, " [%s]\n", rules[symptom->rule].id);
    }
    if (call->error)
        text_printf(text, "%s * The driver raised %s.\n", indent, enum_text(call->error).text);
    if (call->unfinished)
        text_printf(text, "%s * The program ended inside this call.\n", indent);
}

void add_chosen_comment(Source *source)
{
    const Tracker *tracker = source->slice->tracker;
    text_printf(&source->body, "\n    /* Call %" PRIu64 ", in frame %" PRIu64 ".\n", tracker->chosen_number,
                tracker->chosen->frame);
    add_symptoms(&source->body, tracker, "    ");
    text_add(&source->body, "     */\n");
}

/* The second pass. */
static void write_step(void *user, const Step *step, const Call *call, const ValidatorThread *thread)
{
    Source *source = user;
    add_make_current(source, step->current);
    if (step == source->slice->tracker->chosen) {
        if (source->calls && step_is_gl(step) && thread->context && !thread->inside_begin_end)
            text_add(&source->body, "    while (glGetError() != GL_NO_ERROR)\n        continue;\n");
        add_chosen_comment(source);
    }
    if (!call) {
        add_buffer_write(source, step, thread);
    } else if (step_is_gl(step)) {
        add_call(source, step, call, thread);
    } else if (call->function != FN_eglSwapBuffers) {
        add_egl_call(source, step, thread, NULL);
        end_statement(source, step);
    } else if (step->current.draw) {
        text_printf(&source->body, "    eglSwapBuffers(display, surface_%" PRIu64 ")",
                    (uint64_t)step->current.draw);
        end_statement(source, step);
    }
}

static void add_heading(Text *text, const Source *source, const char *program)
{
    const Tracker *tracker = source->slice->tracker;
    const Call *call = tracker->chosen->call;
    const ContextFact *context = tracker_context(tracker, tracker->chosen->current.context);
    FunctionId function = source->slice->handles ? source->slice->handles->function : call->function;
    text_printf(text, "/* %s, as call %" PRIu64 " of ", functions[function].name, call->n);
    add_comment_text(text, program && *program ? program : "a trace");
    text_add(text, " made it. Written by glvet repro.\n *\n");
    add_symptoms(text, tracker, "");
    if (context) {
        text_add(text, " * Recorded on ");
        add_comment_text(text, context->renderer);
        text_add(text, ", ");
        add_comment_text(text, context->version);
        text_add(text, ".\n");
    }
    if (functions[function].api == API_GLX)
        text_add(text, " * EGL's calls stand in for GLX's.\n");
    if (source->has_blanks)
        text_add(text, " * Zeros stand in for the content of large images and buffers.\n");
    text_add(text, " *\n * Build it with: gcc FILE.c -lEGL -lGL\n */\n"
                   "#define EGL_NO_X11\n#define GL_GLEXT_PROTOTYPES\n"
                   "#include <EGL/egl.h>\n#include <EGL/eglext.h>\n#include <GL/gl.h>\n");
    text_add(text, source->slice->in_window ? "#include <dlfcn.h>\n" : "");
    text_add(text, "#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include "
                   "<string.h>\n#include <sys/mman.h>\n");
    text_add(text, source->has_threads
                       ? "#include <pthread.h>\n#include <semaphore.h>\n#include <ucontext.h>\n"
                       : "");
    text_add(text, "\n");
    if (source->defines.length)
        text_printf(text, "%s\n", source->defines.bytes);
}

/* Whether the findings would be lost in the plainest program, which has what the options say. */
static bool needs_more_than(const Slice *slice, RecheckOptions plain)
{
    plain.excuse = true;
    return slice->likeness != LIKENESS_NONE && !recheck_run(slice, plain).same_rules;
}

static void add_steps(Source *source)
{
    const Slice *slice = source->slice;
    recheck_run(slice, (RecheckOptions){.visit = survey_step, .user = source});
    count_generated_names(source);
    if (step_is_gl(slice->tracker->chosen) && needs_more_than(slice, (RecheckOptions){.parts_sites = true}))
        add_one_site(source, slice->tracker->chosen->call->function);
    source->has_threads = needs_more_than(slice, (RecheckOptions){.flushes = true});
    add_setup(source);
    if (recheck_run(slice, (RecheckOptions){.visit = write_step, .user = source}).ends_inside_begin)
        text_add(&source->body, "    glEnd();\n");
}

size_t source_write(Text *text, const Slice *slice, const char *program)
{
    Source source = {slice};
    if (slice->handles)
        add_misuse_of_handles(&source);
    else
        add_steps(&source);
    add_verdict(&source);

    add_heading(text, &source, program);
    add_helpers(text, &source);
    text_add(text, text_string(&source.wrappers));
    text_add(text, "\nint main(void)\n{\n");
    text_add(text, text_string(&source.body));
    text_add(text, "    return 0;\n}\n");

    for (size_t i = 0; i < source.array_count; i++)
        free(source.arrays[i].bytes);
    free(source.arrays);
    free(source.used.keys);
    free(source.threads.keys);
    free(source.declared.keys);
    text_free(&source.defines);
    text_free(&source.wrappers);
    text_free(&source.body);
    return source.calls;
}
