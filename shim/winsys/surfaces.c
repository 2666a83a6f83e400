#include "shim/winsys/surfaces.h"

#include <stdlib.h>

#include "api/memory.h"
#include "api/semantics.h"
#include "shim/queries/egl.h"
#include "shim/queries/glx.h"
#include "shim/queries/surface_format.h"
#include "shim/runtime/lock.h"
#include "shim/state/process.h"

enum { REMEMBERED_VIEWPORTS = 32, VIEWPORT_MEASURES_PER_FRAME = 8 };

struct LiveSurface {
    uintptr_t handle, display;
    SurfaceOrigin origin;
    SurfaceFact fact;      /* as last announced; its id is 0 before that */
    int64_t described_for; /* the context that was asked for its format */
    uint64_t made_at;      /* a mark */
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

void surfaces_destroy(WindowSystem system, uintptr_t handle, uint64_t made_before)
{
    LiveSurface *surface = find(system, handle);
    if (surface && surface->made_at < made_before) {
        HASH_DELETE(hh, surfaces[system], surface);
        release(surface);
    }
}

void surfaces_destroy_display(WindowSystem system, uintptr_t display, uint64_t made_before)
{
    LiveSurface *surface, *next;
    HASH_ITER (hh, surfaces[system], surface, next)
        if (surface->display == display)
            surfaces_destroy(system, surface->handle, made_before);
}

void surfaces_create(WindowSystem system, uintptr_t display, uintptr_t handle, SurfaceOrigin origin)
{
    surfaces_destroy(system, handle, UINT64_MAX);
    LiveSurface *surface = allocate(1, sizeof *surface);
    *surface = (LiveSurface){.handle = handle,
                             .display = display,
                             .origin = origin,
                             .made_at = contexts_mark(),
                             .forks = process.forks,
                             .references = 1};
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

static void measure(const LiveSurface *surface, const Binding *binding, SurfaceFact *fact)
{
    uintptr_t x_drawable = surface->origin.x_drawable ? surface->origin.x_drawable : surface->handle;
    if (binding->system == SYSTEM_EGL) {
        fact->width = egl_surface_value(binding, surface->handle, EGL_WIDTH, fact->width);
        fact->height = egl_surface_value(binding, surface->handle, EGL_HEIGHT, fact->height);
    } else if (binding->system == SYSTEM_GLX && !surface->origin.width) {
        glx_drawable_size(binding->display, x_drawable, &fact->width, &fact->height);
    }
}

/* Asks for the size, and for the format too unless `target` is 0. Returns whether anything has changed. */
static bool refresh(LiveSurface *surface, LiveContext *context, GLenum target)
{
    SurfaceFact fact = surface->fact;
    bool was_preserved = fact.preserved;
    lock_step_out();
    if (!fact.id || fact.window)
        measure(surface, &context->binding, &fact);
    if (target)
        surface_read_format(&context->driver, &context->binding, target, &fact);
    lock_step_in();

    fact.id = surface->fact.id;
    if (fact.preserved == was_preserved)
        fact.preserved = surface->fact.preserved;
    if (fact.width != surface->fact.width || fact.height != surface->fact.height)
        surface->viewport_count = 0;
    bool has_changed = !surface_facts_equal(&fact, &surface->fact);
    surface->fact = fact;
    return has_changed;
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
    bool is_described = surface->described_for == context->id;
    surface->described_for = context->id;
    if (refresh(surface, context, is_described ? 0 : target) || !surface->fact.id ||
        surface->forks != process.forks)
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
        refresh(surface, thread->context, 0))
        announce(surface);
}

void surfaces_measure(Thread *thread)
{
    measure_window(thread, thread->draw);
    if (thread->read != thread->draw)
        measure_window(thread, thread->read);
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
    if (!surface->drawn_in_frame &&
        function_may_have(call->function, FLAG_READS_FRAMEBUFFER | FLAG_WRITES_FRAMEBUFFER)) {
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
