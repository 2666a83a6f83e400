/* The part of a reproducer that is not the program's own: its display, contexts and surfaces. */
#include <inttypes.h>

#include "tools/repro/source.h"

static const char basics[] = //
    "static EGLDisplay display;\n"
    "\n"
    "static void *require(void *handle, const char *what)\n"
    "{\n"
    "    if (!handle) {\n"
    "        fprintf(stderr, \"cannot get %s (EGL error 0x%X)\\n\", what, eglGetError());\n"
    "        exit(2);\n"
    "    }\n"
    "    return handle;\n"
    "}\n";

static const char zeros[] = //
    "\n"
    "static void *zeros(size_t size)\n"
    "{\n"
    "    return require(calloc(size + 1, 1), \"memory\");\n"
    "}\n";

static const char guard_page[] = //
    "\n"
    "/* Memory that ends where an inaccessible page begins. */\n"
    "static void *before_guard_page(size_t size)\n"
    "{\n"
    "    size_t page = 65536, room = (size + page - 1) / page * page;\n"
    "    char *start = mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);\n"
    "    mprotect(start + room, page, PROT_NONE);\n"
    "    return start + room - size;\n"
    "}\n";

static const char contexts[] = //
    "\n"
    "static EGLContext make_context(EGLenum api, EGLContext share, const EGLint *attributes)\n"
    "{\n"
    "    eglBindAPI(api);\n"
    "    return require(eglCreateContext(display, EGL_NO_CONFIG_KHR, share, attributes), \"the context\");\n"
    "}\n";

static const char configs[] = //
    "\n"
    "/* eglChooseConfig takes sizes as minimums; this finds the nearest. */\n"
    "static EGLConfig find_config(EGLint surface_type, const EGLint *wanted)\n"
    "{\n"
    "    EGLConfig configs[1024], best = NULL;\n"
    "    EGLint count = 0, least_distance = 1 << 30;\n"
    "    eglGetConfigs(display, configs, 1024, &count);\n"
    "    for (int i = 0; i < count; i++) {\n"
    "        EGLint value = 0, distance = 0;\n"
    "        for (const EGLint *pair = wanted; *pair != EGL_NONE; pair += 2)\n"
    "            if (eglGetConfigAttrib(display, configs[i], pair[0], &value))\n"
    "                distance += abs(value - pair[1]) + 100 * (!value != !pair[1]);\n"
    "        eglGetConfigAttrib(display, configs[i], EGL_SURFACE_TYPE, &value);\n"
    "        if (value & surface_type && distance < least_distance) {\n"
    "            least_distance = distance;\n"
    "            best = configs[i];\n"
    "        }\n"
    "    }\n"
    "    return require(best, \"a config\");\n"
    "}\n"
    "\n"
    "/* Not every config can be sRGB. Desktop GL may still be able to encode into a linear surface. */\n"
    "static EGLSurface make_surface(unsigned long window, const EGLint *attributes, const EGLint *format)\n"
    "{\n"
    "    EGLConfig config = find_config(window ? EGL_WINDOW_BIT : EGL_PBUFFER_BIT, format);\n"
    "    EGLSurface surface = window ? eglCreateWindowSurface(display, config, window, attributes)\n"
    "                                : eglCreatePbufferSurface(display, config, attributes);\n"
    "    if (surface || attributes[0] != EGL_GL_COLORSPACE)\n"
    "        return require(surface, window ? \"a window\" : \"a pbuffer\");\n"
    "    if (attributes[1] == EGL_GL_COLORSPACE_SRGB && eglQueryAPI() == EGL_OPENGL_ES_API)\n"
    "        fputs(\"this display has no such sRGB surface, so a linear one stands in\\n\", stderr);\n"
    "    return make_surface(window, attributes + 2, format);\n"
    "}\n";

static const char pbuffers[] = //
    "\n"
    "static EGLSurface make_pbuffer(EGLint width, EGLint height, EGLint space, const EGLint *format)\n"
    "{\n"
    "    EGLint attributes[] = {EGL_GL_COLORSPACE, space, EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};\n"
    "    return make_surface(0, attributes, format);\n"
    "}\n";

static const char windows[] = //
    "\n"
    "/* This fault shows only in a window. Xlib is loaded here so that the build needs no more libraries. "
    "*/\n"
    "static EGLSurface make_window(EGLint width, EGLint height, EGLint space, const EGLint *format)\n"
    "{\n"
    "    void *xlib = require(dlopen(\"libX11.so.6\", RTLD_NOW), \"Xlib\");\n"
    "    void *(*open_display)(const char *) = dlsym(xlib, \"XOpenDisplay\");\n"
    "    unsigned long (*root_window)(void *) = dlsym(xlib, \"XDefaultRootWindow\");\n"
    "    unsigned long (*create_window)(void *, unsigned long, int, int, int, int, int, long, long) =\n"
    "        dlsym(xlib, \"XCreateSimpleWindow\");\n"
    "    int (*synchronise)(void *, int) = dlsym(xlib, \"XSync\");\n"
    "    void *server = require(open_display(NULL), \"an X display\");\n"
    "    unsigned long window = create_window(server, root_window(server), 0, 0, width, height, 0, 0, 0);\n"
    "    synchronise(server, 0);\n"
    "    const EGLint attributes[] = {EGL_GL_COLORSPACE, space, EGL_NONE};\n"
    "    return make_surface(window, attributes, format);\n"
    "}\n";

static const char threads[] = //
    "\n"
    "/* A thread flushes a context when it leaves it, which would hide this fault. So each context has its "
    "own,\n"
    " * and main moves between them. */\n"
    "typedef struct { sem_t turn; ucontext_t idle; pthread_t id; } Thread;\n"
    "static Thread threads[256], *here = threads, *next;\n"
    "static ucontext_t in_main;\n"
    "\n"
    "static void *serve(void *own)\n"
    "{\n"
    "    for (;; sem_post(&next->turn)) {\n"
    "        while (sem_wait(&((Thread *)own)->turn))\n"
    "            continue;\n"
    "        here = own;\n"
    "        swapcontext(&here->idle, &in_main);\n"
    "    }\n"
    "    return NULL;\n"
    "}\n"
    "\n"
    "static void serve_first(void)\n"
    "{\n"
    "    sem_post(&next->turn);\n"
    "    serve(threads);\n"
    "}\n"
    "\n"
    "static void go_to_thread(int number)\n"
    "{\n"
    "    static char stack[1 << 16];\n"
    "    next = &threads[number];\n"
    "    if (!threads->id) {\n"
    "        threads->id = pthread_self();\n"
    "        sem_init(&threads->turn, 0, 0);\n"
    "        getcontext(&threads->idle);\n"
    "        threads->idle.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};\n"
    "        makecontext(&threads->idle, serve_first, 0);\n"
    "    }\n"
    "    if (!next->id) {\n"
    "        sem_init(&next->turn, 0, 0);\n"
    "        pthread_create(&next->id, NULL, serve, next);\n"
    "    }\n"
    "    swapcontext(&in_main, &here->idle);\n"
    "}\n";

void add_helpers(Text *text, const Source *source)
{
    static const struct {
        const char *use, *definition;
    } helpers[] = {
        {"= make_context(", contexts}, {" format_", configs}, {"= make_pbuffer(", pbuffers},
        {"= make_window(", windows},   {"zeros(", zeros},     {"go_to_thread(", threads},
    };
    text_add(text, basics);
    for (size_t i = 0; i < COUNT_OF(helpers); i++) {
        if (strstr(text_string(&source->body), helpers[i].use))
            text_add(text, helpers[i].definition);
    }
    text_add(text, source->needs_guard_page ? guard_page : "");
}

/* Only contexts from GL 3.2 on have a profile, and only those from 3.0 on can be forward-compatible. */
static void add_context(Text *body, const ContextFact *context, const ContextFact *share)
{
    text_printf(body, "    EGLContext context_%" PRIu64 " = make_context(%s, ", (uint64_t)context->id,
                context->es ? "EGL_OPENGL_ES_API" : "EGL_OPENGL_API");
    if (share)
        text_printf(body, "context_%" PRIu64, (uint64_t)share->id);
    else
        text_add(body, "EGL_NO_CONTEXT");
    text_printf(
        body, ", (const EGLint[]){\n        EGL_CONTEXT_MAJOR_VERSION, %d, EGL_CONTEXT_MINOR_VERSION, %d,\n",
        (int)context->major, (int)context->minor);
    if (!context->es && (context->major > 3 || (context->major == 3 && context->minor >= 2)))
        text_printf(body, "        EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_%s_PROFILE_BIT,\n",
                    context->core ? "CORE" : "COMPATIBILITY");
    if (!context->es && context->forward_compatible && context->major >= 3)
        text_add(body, "        EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE,\n");
    if (context->debug)
        text_add(body, "        EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE,\n");
    if (context->robust)
        text_add(body, "        EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE,\n");
    text_add(body, "        EGL_NONE});\n");
}

static void add_surface(Text *body, SurfaceFact surface)
{
    uint64_t id = (uint64_t)surface.id;
    text_printf(body,
                "    const EGLint format_%" PRIu64 "[] = {\n"
                "        EGL_RED_SIZE, %d, EGL_GREEN_SIZE, %d, EGL_BLUE_SIZE, %d, EGL_ALPHA_SIZE, %d,\n"
                "        EGL_DEPTH_SIZE, %d, EGL_STENCIL_SIZE, %d, EGL_SAMPLES, %d, EGL_NONE};\n",
                id, (int)surface.red_bits, (int)surface.green_bits, (int)surface.blue_bits,
                (int)surface.alpha_bits, (int)surface.depth_bits, (int)surface.stencil_bits,
                (int)surface.samples);
    text_printf(body,
                "    EGLSurface surface_%" PRIu64 " = make_%s(%d, %d, EGL_GL_COLORSPACE_%s, format_%" PRIu64
                ");\n",
                id, surface.window ? "window" : "pbuffer", (int)surface.width, (int)surface.height,
                surface.srgb ? "SRGB" : "LINEAR", id);
}

static void add_contexts(Source *source)
{
    const Tracker *tracker = source->slice->tracker;
    NameList made = {0};
    for (size_t i = 0; i < source->slice->count; i++) {
        const ContextFact *context = tracker_context(tracker, source->slice->steps[i]->current.context);
        if (!context || name_list_has(&made, (ObjectKey){.owner = context->id}))
            continue;
        const ContextFact *share = NULL;
        for (size_t each = 0; each < made.count; each++) {
            const ContextFact *other = tracker_context(tracker, made.keys[each].owner);
            share = other->share_group == context->share_group ? other : share;
        }
        add_context(&source->body, context, share);
        name_list_add(&made, (ObjectKey){.owner = context->id});
    }
    free(made.keys);
}

static void add_surfaces(Source *source)
{
    NameList made = {0};
    for (size_t i = 0; i < 2 * source->slice->count; i++) {
        const CurrentFact *current = &source->slice->steps[i / 2]->current;
        const SurfaceFact *surface =
            tracker_surface(source->slice->tracker, i % 2 ? current->read : current->draw);
        if (!surface || name_list_has(&made, (ObjectKey){.owner = surface->id}))
            continue;
        add_surface(&source->body, recheck_surface(source->slice, surface));
        name_list_add(&made, (ObjectKey){.owner = surface->id});
    }
    free(made.keys);
}

static bool has_srgb_in_es(const Slice *slice)
{
    for (size_t i = 0; i < 2 * slice->count; i++) {
        const CurrentFact *current = &slice->steps[i / 2]->current;
        const ContextFact *context = tracker_context(slice->tracker, current->context);
        const SurfaceFact *surface = tracker_surface(slice->tracker, i % 2 ? current->read : current->draw);
        if (context && context->es && surface && surface->srgb)
            return true;
    }
    return false;
}

void add_setup(Source *source)
{
    if (source->slice->in_window)
        text_add(&source->body, "    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);\n");
    else if (has_srgb_in_es(source->slice))
        text_add(&source->body,
                 "    /* Some drivers have sRGB pbuffers only on a window system's display. */\n"
                 "    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);\n"
                 "    if (!eglInitialize(display, NULL, NULL))\n"
                 "        display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);\n");
    else
        text_add(&source->body,
                 "    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);\n"
                 "    if (!display)\n"
                 "        display = eglGetDisplay(EGL_DEFAULT_DISPLAY);\n");
    text_add(&source->body,
             "    require(eglInitialize(display, NULL, NULL) ? display : NULL, \"a display\");\n");
    add_contexts(source);
    add_surfaces(source);
}

static void add_handle(Text *body, const char *kind, int64_t id, const char *none)
{
    if (id)
        text_printf(body, ", %s_%" PRIu64, kind, (uint64_t)id);
    else
        text_printf(body, ", %s", none);
}

/* Returns whether the context's thread is new. The first context has the main thread. */
static bool add_thread(Source *source, int64_t context)
{
    enum { MOST_THREADS = 256 };
    size_t number = 0;
    while (number < source->threads.count && source->threads.keys[number].owner != context)
        number++;
    if (number == MOST_THREADS)
        return true;
    if (source->threads.count)
        text_printf(&source->body, "    go_to_thread(%zu);\n", number);
    bool is_new = number == source->threads.count;
    name_list_add(&source->threads, (ObjectKey){.owner = context});
    return is_new;
}

void add_make_current(Source *source, CurrentFact current)
{
    if (memcmp(&current, &source->current, sizeof current) == 0)
        return;
    bool moves = source->has_threads && current.context != source->current.context;
    source->current = current;
    if (moves && !add_thread(source, current.context))
        return;
    text_add(&source->body, "    eglMakeCurrent(display");
    add_handle(&source->body, "surface", current.draw, "EGL_NO_SURFACE");
    add_handle(&source->body, "surface", current.read, "EGL_NO_SURFACE");
    add_handle(&source->body, "context", current.context, "EGL_NO_CONTEXT");
    text_add(&source->body, ");\n\n");
}
