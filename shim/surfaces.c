#include "shim/surfaces.h"

#include <stdlib.h>

#include "api/memory.h"
#include "shim/egl.h"
#include "shim/glx.h"
#include "shim/process.h"
#include "shim/surface_format.h"

enum { REMEMBERED_VIEWPORTS = 32, VIEWPORT_MEASURES_PER_FRAME = 8 };

struct LiveSurface {
    uintptr_t handle, display;
    SurfaceOrigin origin;
    SurfaceFact fact;      /* as last announced; its id is 0 before that */
    int64_t described_for; /* the context that was asked for its format */
    unsigned forks;        /* process.forks when it was made */
    int references;        /* from the table and from threads */

    bool drawn_in_frame;
    unsigned measures_in_frame, viewport_count;
    uint64_t viewports[REMEMBERED_VIEWPORTS]; /* sizes that turned out not to mean a resize */
    UT_hash_handle hh;
};

static LiveSurface *surfaces[SYSTEM_COUNT];
static int64_t last_id;

static LiveSurface *find(WindowSystem system, uintptr_t handle)
{
    LiveSurface *surface = NULL;
    HASH_FIND(hh, surfaces[system], &handle, sizeof handle, surface);
    return surface;
}

static void release(LiveSurface *surface)
{
    if (surface && --surface->references == 0)
        free(surface);
}

void surfaces_destroy(WindowSystem system, uintptr_t handle)
{
    LiveSurface *surface = find(system, handle);
    if (surface) {
        HASH_DELETE(hh, surfaces[system], surface);
        release(surface);
    }
}

void surfaces_destroy_display(WindowSystem system, uintptr_t display)
{
    LiveSurface *surface, *next;
    HASH_ITER (hh, surfaces[system], surface, next)
        if (surface->display == display)
            surfaces_destroy(system, surface->handle);
}

void surfaces_create(WindowSystem system, uintptr_t display, uintptr_t handle, SurfaceOrigin origin)
{
    surfaces_destroy(system, handle);
    LiveSurface *surface = allocate(1, sizeof *surface);
    *surface = (LiveSurface){
        .handle = handle, .display = display, .origin = origin, .forks = process.forks, .references = 1};
    surface->fact = (SurfaceFact){
        .handle = handle, .window = !origin.offscreen, .width = origin.width, .height = origin.height};
    HASH_ADD(hh, surfaces[system], handle, sizeof handle, surface);
}

static void announce(LiveSurface *surface)
{
    if (!surface->fact.id)
        surface->fact.id = ++last_id;
    process_announce(&(Fact){.kind = FACT_SURFACE, .surface = surface->fact});
}

void surfaces_set_preserved(WindowSystem system, uintptr_t handle, bool preserved)
{
    LiveSurface *surface = find(system, handle);
    if (surface && surface->fact.preserved != preserved) {
        surface->fact.preserved = preserved;
        if (surface->fact.id)
            announce(surface);
    }
}

/* Returns whether the size has changed. */
static bool measure(LiveSurface *surface, LiveContext *context)
{
    const Binding *binding = &context->binding;
    SurfaceFact *fact = &surface->fact;
    int64_t width = fact->width, height = fact->height;
    uintptr_t x_drawable = surface->origin.x_drawable ? surface->origin.x_drawable : surface->handle;
    if (binding->system == SYSTEM_EGL) {
        fact->width = egl_surface_value(binding, surface->handle, EGL_WIDTH, width);
        fact->height = egl_surface_value(binding, surface->handle, EGL_HEIGHT, height);
    } else if (binding->system == SYSTEM_GLX && !surface->origin.width) {
        glx_drawable_size(binding->display, x_drawable, &fact->width, &fact->height);
    }
    bool changed = fact->width != width || fact->height != height;
    if (changed)
        surface->viewport_count = 0;
    return changed;
}

/* An X window has no call that makes or destroys it for GLX, so its id may have come again with another
 * visual. That takes another context. */
static LiveSurface *acquire(Thread *thread, uintptr_t handle, GLenum target)
{
    LiveContext *context = thread->context;
    if (!handle)
        return NULL;
    if (!find(context->system, handle))
        surfaces_create(context->system, context->display, handle, (SurfaceOrigin){0});
    LiveSurface *surface = find(context->system, handle);
    surface->references++;
    SurfaceFact before = surface->fact;
    if (!before.id || before.window)
        measure(surface, context);
    if (surface->described_for != context->id) {
        surface->described_for = context->id;
        surface_read_format(context, target, &surface->fact);
    }
    if (!before.id || surface->forks != process.forks || !surface_facts_equal(&before, &surface->fact))
        announce(surface);
    return surface;
}

static CurrentFact ids_of(const Thread *thread)
{
    return (CurrentFact){.draw = thread->draw ? thread->draw->fact.id : 0,
                         .read = thread->read ? thread->read->fact.id : 0};
}

CurrentFact surfaces_record_inherited(Thread *thread)
{
    if (thread->draw)
        announce(thread->draw);
    if (thread->read && thread->read != thread->draw)
        announce(thread->read);
    return ids_of(thread);
}

CurrentFact surfaces_make_current(Thread *thread)
{
    LiveSurface *old_draw = thread->draw, *old_read = thread->read;
    const Binding *binding = thread->context ? &thread->context->binding : &(Binding){0};
    thread->draw = acquire(thread, binding->draw, GL_DRAW_FRAMEBUFFER);
    if (thread->draw && binding->read == binding->draw) {
        thread->read = thread->draw;
        thread->read->references++;
    } else {
        thread->read = acquire(thread, binding->read, GL_READ_FRAMEBUFFER);
    }
    release(old_draw);
    release(old_read);
    return ids_of(thread);
}

static void measure_window(Thread *thread, LiveSurface *surface)
{
    /* An inherited one shares its connection to the server with the parent. */
    if (surface && surface->fact.window && surface->forks == process.forks &&
        measure(surface, thread->context))
        announce(surface);
}

void surfaces_measure(Thread *thread)
{
    measure_window(thread, thread->draw);
    if (thread->read != thread->draw)
        measure_window(thread, thread->read);
}

static bool touches_framebuffer(FunctionId function)
{
    static const char *const verbs[] = {"Accum", "Begin", "Bitmap",   "Blit",      "CallList", "Clear",
                                        "Copy",  "Draw",  "EvalMesh", "MultiDraw", "Read",     "Rect"};
    static const char *const settings[] = {"ClearColor", "ClearDepth", "ClearStencil"};
    static enum { UNKNOWN, NO, YES } __attribute__((packed)) answers[FUNCTION_COUNT];
    if (answers[function] == UNKNOWN) {
        const char *name = functions[function].name + strlen("gl");
        answers[function] = NO;
        for (size_t i = 0; i < COUNT_OF(verbs); i++)
            if (strncmp(name, verbs[i], strlen(verbs[i])) == 0)
                answers[function] = YES;
        for (size_t i = 0; i < COUNT_OF(settings); i++)
            if (strncmp(name, settings[i], strlen(settings[i])) == 0)
                answers[function] = NO;
    }
    return answers[function] == YES;
}

/* A program answers a resize with glViewport, and drivers take that as their cue to look. Those of its
 * offscreen passes come in every frame, and are not worth a round trip each time. */
static bool is_new_viewport(LiveSurface *surface, const Value *args)
{
    if (args[2].i == surface->fact.width && args[3].i == surface->fact.height)
        return false;
    if (surface->measures_in_frame == VIEWPORT_MEASURES_PER_FRAME)
        return false;
    uint64_t size = args[2].u << 32 | (uint32_t)args[3].u;
    for (size_t i = 0; i < REMEMBERED_VIEWPORTS && i < surface->viewport_count; i++)
        if (surface->viewports[i] == size)
            return false;
    surface->viewports[surface->viewport_count++ % REMEMBERED_VIEWPORTS] = size;
    surface->measures_in_frame++;
    return true;
}

void surfaces_before_call(Thread *thread, const Call *call)
{
    LiveSurface *surface = thread->draw;
    if (!surface->fact.window)
        return;
    if (!surface->drawn_in_frame && touches_framebuffer(call->function)) {
        surface->drawn_in_frame = true;
        surfaces_measure(thread);
    } else if (call->function == FN_glViewport && is_new_viewport(surface, call->args)) {
        surfaces_measure(thread);
    }
}

bool surfaces_call_ends_frame(Thread *thread, const Call *call)
{
    LiveSurface *surface = thread->draw;
    if (!function_ends_frame(call->function,
                             surface && surface->fact.window && !surface->fact.double_buffered))
        return false;
    if (surface) {
        surface->drawn_in_frame = false;
        surface->measures_in_frame = 0;
    }
    return true;
}
