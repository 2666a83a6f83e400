/* The functions that stand before a reproducer's main. */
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

static const char unreadable[] = //
    "\n"
    "static void *unreadable(void)\n"
    "{\n"
    "    return mmap(NULL, 1 << 28, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);\n"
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
    "}\n";

static const char surfaces[] = //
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

static const char native_windows[] = //
    "\n"
    "/* This fault shows only in a window. Xlib is loaded here so that the build needs no more libraries. "
    "*/\n"
    "static unsigned long open_window(int width, int height)\n"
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
    "    return window;\n"
    "}\n";

static const char windows[] = //
    "\n"
    "static EGLSurface make_window(EGLint width, EGLint height, EGLint space, const EGLint *format)\n"
    "{\n"
    "    unsigned long window = open_window(width, height);\n"
    "    const EGLint attributes[] = {EGL_GL_COLORSPACE, space, EGL_NONE};\n"
    "    return make_surface(window, attributes, format);\n"
    "}\n";

static const char other_display[] = //
    "\n"
    "static EGLDisplay get_other_display(void)\n"
    "{\n"
    "    PFNEGLQUERYDEVICESEXTPROC query_devices = (void *)eglGetProcAddress(\"eglQueryDevicesEXT\");\n"
    "    EGLDeviceEXT device = NULL;\n"
    "    if (query_devices)\n"
    "        query_devices(1, &device, (EGLint[1]){0});\n"
    "    return require(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL), \"a second "
    "display\");\n"
    "}\n";

static const char threads[] = //
    "\n"
    "/* This fault needs several threads. So that the calls read in order, main moves between them. */\n"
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
        {"= make_context(", contexts},      {"= find_config(", configs},
        {"return make_surface(", surfaces}, {"= make_pbuffer(", pbuffers},
        {"= open_window(", native_windows}, {"= get_other_display(", other_display},
        {"= make_window(", windows},        {"zeros(", zeros},
        {"go_to_thread(", threads},         {"before_guard_page(", guard_page},
        {"unreadable()", unreadable},
    };
    /* Each stands before those that use it. */
    bool is_used[COUNT_OF(helpers)];
    for (size_t i = COUNT_OF(helpers); i-- > 0;) {
        is_used[i] = strstr(text_string(&source->body), helpers[i].use);
        for (size_t later = i + 1; later < COUNT_OF(helpers); later++)
            is_used[i] |= is_used[later] && strstr(helpers[later].definition, helpers[i].use);
    }
    text_add(text, basics);
    for (size_t i = 0; i < COUNT_OF(helpers); i++)
        text_add(text, is_used[i] ? helpers[i].definition : "");
}
