/* The part of a reproducer that is not the program's own: its display, contexts and surfaces. */
#include <inttypes.h>

#include "tools/repro/source.h"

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

void add_display(Source *source, bool initializes)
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
    text_printf(&source->body, "    require(%s, \"a display\");\n",
                initializes ? "eglInitialize(display, NULL, NULL) ? display : NULL" : "display");
}

void add_setup(Source *source)
{
    add_display(source, true);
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
