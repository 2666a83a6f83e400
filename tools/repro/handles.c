#include "tools/repro/handles.h"

#include <inttypes.h>
#include <stdio.h>

#include "tools/repro/source.h"
#include "validators/growth.h"

static Handle handle_copy(const ValidatorThread *thread, const Call *call, HandleKind kind, uint8_t place)
{
    const Handle *known = handle_find(thread, call, kind, place);
    return known ? *known : (Handle){{handle_at(call, place)}};
}

CallHandles call_handles(const ValidatorThread *thread, const Call *call)
{
    const HandleUse *use = &handle_uses[call->function];
    return (CallHandles){call->function,
                         thread->id,
                         handle_copy(thread, call, HANDLE_DISPLAY, use->display),
                         {handle_copy(thread, call, HANDLE_CONTEXT, use->context),
                          handle_copy(thread, call, HANDLE_SURFACE, use->surface),
                          handle_copy(thread, call, HANDLE_SURFACE, use->read)}};
}

bool misuses_handles(const Tracker *tracker)
{
    for (size_t i = 0; i < tracker->symptom_count; i++)
        if (strcmp(rule_family(tracker->symptoms[i].rule), rule_family(RULE_HANDLE_DESTROYED)) == 0)
            return true;
    return !step_is_gl(tracker->chosen) && tracker_has_symptom(tracker, RULE_OBJECT_LEAK);
}

static const char *const variables[HANDLE_ROLE_COUNT] = {"context", "surface", "read_surface"};

/* A surface that is both drawn to and read has one variable. */
static bool has_variable(const CallHandles *handles, HandleRole role)
{
    uint64_t value = handles->of_role[role].key.value;
    return value && (role != ROLE_READ || value != handles->of_role[ROLE_DRAW].key.value);
}

static const char *expression_of(const CallHandles *handles, HandleRole role)
{
    if (!handles->of_role[role].key.value)
        return role == ROLE_CONTEXT ? "EGL_NO_CONTEXT" : "EGL_NO_SURFACE";
    return variables[has_variable(handles, role) ? role : ROLE_DRAW];
}

static void end_deed(Source *source, Deed deed)
{
    if (deed.n)
        text_printf(&source->body, "; /* call %" PRIu64 " */\n", deed.n);
    else
        text_add(&source->body, ";\n");
    source->calls++;
}

static void add_config(Source *source, const char *name, int depth_bits)
{
    text_printf(&source->body,
                "    EGLConfig %s = find_config(EGL_%s_BIT, (const EGLint[]){\n"
                "        EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, %d, EGL_NONE});\n",
                name, source->slice->in_window ? "WINDOW" : "PBUFFER", depth_bits);
}

static const char pbuffer_size[] = "(const EGLint[]){EGL_WIDTH, 64, EGL_HEIGHT, 64, EGL_NONE}";

static void add_handle(Source *source, HandleRole role)
{
    const Handle *handle = &source->slice->handles->of_role[role];
    uint64_t own_config = source->slice->handles->of_role[ROLE_CONTEXT].config;
    bool is_unlike = own_config && handle->config && handle->config != own_config;
    char config[32] = "config";
    if (is_unlike) {
        snprintf(config, sizeof config, "%s_config", variables[role]);
        add_config(source, config, 0);
    }
    if (role == ROLE_CONTEXT)
        text_add(&source->body, "    EGLContext context = eglCreateContext(display, config, NULL, NULL)");
    else
        text_printf(&source->body, "    EGLSurface %s = eglCreatePbufferSurface(display, %s,\n        %s)",
                    variables[role], config, pbuffer_size);
    end_deed(source, handle->made);
}

/* In GLX, threads may share a drawable. */
static bool is_held_elsewhere(const CallHandles *handles, HandleRole role)
{
    const Handle *handle = &handles->of_role[role];
    return handle->bound.n && handle->holder != handles->thread &&
           (role == ROLE_CONTEXT || handle->key.api == API_EGL);
}

/* A context that is held is cause enough. */
static void add_binding(Source *source, HandleRole role)
{
    const CallHandles *handles = source->slice->handles;
    if (!is_held_elsewhere(handles, role) ||
        (role != ROLE_CONTEXT && is_held_elsewhere(handles, ROLE_CONTEXT)))
        return;
    source->has_threads = true;
    text_printf(&source->body, "    go_to_thread(%d);\n", role + 1);
    if (role == ROLE_CONTEXT)
        text_add(&source->body, "    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)");
    else
        text_printf(&source->body,
                    "    EGLContext %s_holder = make_context(EGL_OPENGL_API, EGL_NO_CONTEXT, NULL);\n"
                    "    eglMakeCurrent(display, %s, %s, %s_holder)",
                    variables[role], variables[role], variables[role], variables[role]);
    end_deed(source, handles->of_role[role].bound);
    text_add(&source->body, "    go_to_thread(0);\n");
}

static void add_destruction(Text *body, HandleRole role)
{
    text_printf(body, "    eglDestroy%s(display, %s)", role == ROLE_CONTEXT ? "Context" : "Surface",
                variables[role]);
}

static void add_end(Source *source, HandleRole role)
{
    Deed ended = source->slice->handles->of_role[role].ended;
    if (ended.n && ended.function != FN_eglTerminate) {
        add_destruction(&source->body, role);
        end_deed(source, ended);
    }
}

static void for_each_variable(Source *source, void (*add)(Source *source, HandleRole role))
{
    for (HandleRole role = 0; role < HANDLE_ROLE_COUNT; role++)
        if (has_variable(source->slice->handles, role))
            add(source, role);
}

/* What the display has been through, after it has given out the other handles. */
static void add_fate_of_display(Source *source)
{
    const CallHandles *handles = source->slice->handles;
    const Handle *display = &handles->display;
    bool is_other = display->awaits_initialize;
    Deed terminated = display->ended;
    for (const Handle *each = handles->of_role; each < handles->of_role + HANDLE_ROLE_COUNT; each++) {
        is_other |= each->display && each->display != display->key.value;
        if (!terminated.n && each->ended.n && each->ended.function == FN_eglTerminate)
            terminated = each->ended;
    }
    if (is_other) {
        text_add(&source->body, "    display = get_other_display()");
        end_deed(source, display->made);
        text_add(&source->body,
                 display->awaits_initialize ? "" : "    eglInitialize(display, NULL, NULL);\n");
    }
    if (terminated.n) {
        text_add(&source->body, "    eglTerminate(display)");
        end_deed(source, terminated);
        text_add(&source->body, display->ended.n ? "" : "    eglInitialize(display, NULL, NULL);\n");
    }
}

static void add_history(Source *source)
{
    const CallHandles *handles = source->slice->handles;
    bool has_config = handle_uses[handles->function].config && functions[handles->function].api == API_EGL;
    for (HandleRole role = 0; role < HANDLE_ROLE_COUNT; role++)
        has_config |= has_variable(handles, role);
    /* A display that was never initialised has nothing to give, so the handles must come from another. */
    bool initializes = has_config || !handles->display.awaits_initialize;
    add_display(source, initializes);
    if (has_config) {
        text_add(&source->body, "    eglBindAPI(EGL_OPENGL_API);\n");
        add_config(source, "config", 24);
    }
    for_each_variable(source, add_handle);
    if (source->slice->in_window)
        text_add(&source->body, "    unsigned long window = open_window(64, 64);\n"
                                "    eglCreateWindowSurface(display, config, window, NULL);\n");
    for_each_variable(source, add_binding);
    for_each_variable(source, add_end);
    if (initializes)
        add_fate_of_display(source);
}

/* GLX's calls become EGL's. */
static void add_mistake(Source *source, const ValidatorThread *thread)
{
    const CallHandles *handles = source->slice->handles;
    const Step *chosen = source->slice->tracker->chosen;
    const HandleUse *use = &handle_uses[handles->function];
    const char *context = expression_of(handles, ROLE_CONTEXT), *draw = expression_of(handles, ROLE_DRAW);
    const char *read = use->read ? expression_of(handles, ROLE_READ) : draw;
    HandleRole subject = use->context ? ROLE_CONTEXT : ROLE_DRAW;
    if (function_is_swap(handles->function))
        text_printf(&source->body, "    eglSwapBuffers(display, %s)", draw);
    else if (semantics[handles->function].effect == EFFECT_MAKE_CURRENT)
        text_printf(&source->body, "    eglMakeCurrent(display, %s, %s, %s)", draw, read, context);
    else if (use->destroys)
        add_destruction(&source->body, subject);
    else if (functions[handles->function].api == API_EGL)
        add_egl_call(source, chosen, thread, (const char *[]){context, draw, read});
    else
        text_printf(&source->body, "    eglQuery%s(display, %s, EGL_CONFIG_ID, (EGLint[1]){0})",
                    use->context ? "Context" : "Surface", variables[subject]);
    end_deed(source, (Deed){0});
}

/* The plainest object of its kind stands in, since the program's may come from a window or another API. */
static void add_leak(Source *source)
{
    const HandleUse *use = &handle_uses[source->slice->handles->function];
    Text *body = &source->body;
    add_display(source, true);
    add_config(source, "config", 24);
    text_printf(body,
                "    const EGLint *size = %s;\n"
                "    EGLSurface surface = eglCreatePbufferSurface(display, config, size);\n"
                "    EGLContext context = make_context(EGL_OPENGL_API, EGL_NO_CONTEXT, NULL);\n"
                "    eglMakeCurrent(display, surface, surface, context);\n",
                pbuffer_size);
    add_chosen_comment(source);
    text_printf(body, "    for (GLuint frame = 1; frame <= %d; frame++) {\n", LEAK_FRAMES + GROWING_FRAMES);
    if (use->makes == HANDLE_CONTEXT)
        text_add(body, "        eglCreateContext(display, config, context, NULL);\n");
    else if (use->makes == HANDLE_SURFACE)
        text_add(body, "        eglCreatePbufferSurface(display, config, size);\n");
    else if (!use->context)
        text_add(body, "        eglCreateSync(display, EGL_SYNC_FENCE, NULL);\n");
    else
        text_add(body,
                 "        glBindTexture(GL_TEXTURE_2D, frame);\n"
                 "        glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1);\n"
                 "        eglCreateImage(display, context, EGL_GL_TEXTURE_2D, (void *)(size_t)frame, NULL);\n"
                 "        glDeleteTextures(1, &frame);\n");
    text_add(body, "        eglSwapBuffers(display, surface);\n    }\n");
    source->calls++;
}

void add_misuse_of_handles(Source *source)
{
    const Tracker *tracker = source->slice->tracker;
    if (tracker_has_symptom(tracker, RULE_OBJECT_LEAK)) {
        add_leak(source);
        return;
    }
    add_history(source);
    add_chosen_comment(source);
    add_mistake(source, offline_thread(tracker->offline));
}
