#include "shim/winsys/window_system.h"

#include "api/semantics.h"
#include "shim/loader/bindings.h"
#include "shim/queries/egl.h"
#include "shim/queries/glx.h"
#include "shim/queries/glyphs.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/modules.h"
#include "shim/state/process.h"
#include "shim/winsys/surfaces.h"

static WindowSystem system_of(const Call *call)
{
    return functions[call->function].api == API_EGL ? SYSTEM_EGL : SYSTEM_GLX;
}

/* EGL_KHR_display_reference: eglTerminate then ends nothing until it has matched every eglInitialize. */
static bool displays_count_references;

static bool asks_to_count_references(const Call *call)
{
    const Data *list = call_data(call, 2);
    Type type = functions[call->function].parameters[2].type;
    for (size_t i = 0; list && i + 1 < list->size / type_size(type); i += 2)
        if (data_element(list, type, i).i == EGL_TRACK_REFERENCES_KHR)
            return data_element(list, type, i + 1).i;
    return false;
}

/* GLX's return nothing, and fail only for a handle that is not of their kind. */
static bool follow_destruction(const Thread *thread, const Call *call)
{
    const Value *args = call->args;
    WindowSystem system = system_of(call);
    if (system == SYSTEM_EGL && !call->result.u)
        return false;
    switch (call->function) {
    case FN_glXDestroyContext:
    case FN_eglDestroyContext:
        contexts_destroy(system, args[1].u, thread->made_before);
        return true;
    case FN_glXDestroyWindow:
    case FN_glXDestroyPixmap:
    case FN_glXDestroyPbuffer:
    case FN_glXDestroyGLXPixmap:
    case FN_glXDestroyGLXPbufferSGIX:
    case FN_eglDestroySurface:
        surfaces_destroy(system, args[1].u, thread->made_before);
        return true;
    case FN_eglTerminate:
        if (!displays_count_references) {
            contexts_destroy_display(system, args[0].u, thread->made_before);
            surfaces_destroy_display(system, args[0].u, thread->made_before);
        }
        return true;
    default:
        return false;
    }
}

static SurfaceOrigin pbuffer_origin(const int *attributes)
{
    SurfaceOrigin origin = {.offscreen = true};
    for (; attributes && attributes[0]; attributes += 2) {
        if (attributes[0] == GLX_PBUFFER_WIDTH)
            origin.width = attributes[1];
        if (attributes[0] == GLX_PBUFFER_HEIGHT)
            origin.height = attributes[1];
    }
    return origin;
}

/* False for a call that makes no surface. */
static bool surface_origin(const Call *call, SurfaceOrigin *origin)
{
    const Value *args = call->args;
    switch (call->function) {
    case FN_glXCreateWindow:
        *origin = (SurfaceOrigin){.x_drawable = args[2].u};
        return true;
    case FN_glXCreatePixmap:
    case FN_glXCreateGLXPixmap:
    case FN_glXCreateGLXPixmapMESA:
    case FN_glXCreateGLXPixmapWithConfigSGIX:
        *origin = (SurfaceOrigin){.offscreen = true, .x_drawable = args[2].u};
        return true;
    case FN_glXCreatePbuffer:
        *origin = pbuffer_origin((const int *)(uintptr_t)args[2].u);
        return true;
    case FN_glXCreateGLXPbufferSGIX:
        *origin = (SurfaceOrigin){.offscreen = true, .width = args[2].i, .height = args[3].i};
        return true;
    case FN_eglCreateWindowSurface:
    case FN_eglCreatePlatformWindowSurface:
    case FN_eglCreatePlatformWindowSurfaceEXT:
    case FN_eglCreateStreamProducerSurfaceKHR:
        *origin = (SurfaceOrigin){0};
        return true;
    case FN_eglCreatePbufferSurface:
    case FN_eglCreatePbufferFromClientBuffer:
    case FN_eglCreatePixmapSurface:
    case FN_eglCreatePlatformPixmapSurface:
    case FN_eglCreatePlatformPixmapSurfaceEXT:
        *origin = (SurfaceOrigin){.offscreen = true};
        return true;
    default:
        return false;
    }
}

/* Releasing in one window system leaves the context of the other current. */
static void make_current(Thread *thread, Binding binding)
{
    if (binding.context || (thread->context && thread->context->system == binding.system)) {
        thread->adopted = false;
        contexts_make_current(thread, &binding);
    }
}

static void follow_success(Thread *thread, Call *call, const void *library)
{
    const Value *args = call->args;
    WindowSystem system = system_of(call);
    SurfaceOrigin origin;
    switch (call->function) {
    case FN_glXGetProcAddress:
    case FN_glXGetProcAddressARB:
    case FN_eglGetProcAddress:
        lock_step_out();
        bindings_repair();
        call->result.u = (uintptr_t)route_for_lookup((const char *)(uintptr_t)args[0].u,
                                                     (void *)(uintptr_t)call->result.u);
        lock_step_in();
        break;
    case FN_eglGetPlatformDisplay:
    case FN_eglGetPlatformDisplayEXT:
        displays_count_references |= asks_to_count_references(call);
        break;
    case FN_glXCreateContext:
    case FN_glXCreateContextAttribsARB:
    case FN_eglCreateContext:
        contexts_create(system, args[0].u, call->result.u, args[2].u);
        break;
    case FN_glXCreateNewContext:
    case FN_glXCreateContextWithConfigSGIX:
        contexts_create(system, args[0].u, call->result.u, args[3].u);
        break;
    case FN_glXMakeCurrent:
        make_current(thread, (Binding){system, library, args[0].u, args[2].u, args[1].u, args[1].u});
        break;
    case FN_glXMakeContextCurrent:
    case FN_glXMakeCurrentReadSGI:
    case FN_eglMakeCurrent:
        make_current(thread, (Binding){system, library, args[0].u, args[3].u, args[1].u, args[2].u});
        break;
    case FN_eglReleaseThread:
        make_current(thread, (Binding){system});
        break;
    case FN_eglSurfaceAttrib:
        if (args[2].i == EGL_SWAP_BEHAVIOR)
            surfaces_set_preserved(system, args[1].u, args[3].i == EGL_BUFFER_PRESERVED);
        break;
    case FN_eglQuerySurface:
        if (args[2].i == EGL_BUFFER_AGE_EXT)
            surfaces_set_preserved(system, args[1].u, true);
        break;
    default:
        if (surface_origin(call, &origin))
            surfaces_create(system, args[0].u, call->result.u, origin);
    }
}

static bool makes_current(FunctionId function)
{
    return semantics[function].effect == EFFECT_MAKE_CURRENT;
}

/* A call that fails to make another context current may have released the thread's. */
static void follow_failed_switch(Thread *thread, WindowSystem system)
{
    lock_step_out();
    Binding binding = system == SYSTEM_EGL ? egl_current() : glx_current();
    lock_step_in();
    binding.system = system;
    make_current(thread, binding);
}

static void record_from_outside(const Fact *fact)
{
    lock_step_in();
    process_record(fact);
    lock_step_out();
}

static void record_font(const LiveContext *context, const Call *call)
{
    lock_step_out();
    glyphs_record(glx_connection(context->binding.display), call, record_from_outside);
    lock_step_in();
}

void window_system_after(Thread *thread, Call *call, DriverFunction destination)
{
    if (follow_destruction(thread, call))
        return;
    if (call->function == FN_eglMakeCurrent || call->function == FN_eglGetError)
        egl_thread.library = (void *)destination;
    if (call->function == FN_glXUseXFont && process.tracing && thread->context &&
        thread->context->system == SYSTEM_GLX)
        record_font(thread->context, call);
    else if (call->function == FN_glXQueryDrawable && call->args[2].i == GLX_BACK_BUFFER_AGE_EXT)
        surfaces_set_preserved(SYSTEM_GLX, call->args[1].u, true);
    else if (call->result.u)
        follow_success(thread, call, (void *)destination);
    else if (makes_current(call->function) && thread->context && thread->context->system == system_of(call))
        follow_failed_switch(thread, system_of(call));

    /* An overlay draws inside a swap, and the program's next call is not to be blamed for its errors. */
    if (thread->context && process.settings.driver_errors && !thread->validator->inside_begin_end &&
        (function_is_swap(call->function) || makes_current(call->function))) {
        lock_step_out();
        driver_keep_error(thread->driver);
        lock_step_in();
    }
}

/* OSMesa draws into memory of the program's, which is known here only by its context. */
static Binding osmesa_current(const void *library)
{
    uintptr_t (*get)(void) = symbol_beside(library, "OSMesaGetCurrentContext");
    uintptr_t context = get ? get() : 0;
    return (Binding){SYSTEM_OTHER, get, 0, context, context, context};
}

/* The library of an adopted binding is the system's function that gives the current context. */
static bool is_still_current(const LiveContext *context)
{
    if (context->system == SYSTEM_EGL)
        egl_keep_error();
    return ((uintptr_t(*)(void))context->binding.library)() == context->handle;
}

static Binding find_binding(const Thread *thread, DriverFunction destination)
{
    if (thread->adopted && is_still_current(thread->context))
        return thread->context->binding;
    Binding binding = glx_current();
    if (!binding.context)
        binding = egl_current();
    return binding.context ? binding : osmesa_current((void *)destination);
}

void window_system_find_context(Thread *thread, DriverFunction destination)
{
    if (thread->inside_begin_end)
        return;
    lock_step_out();
    Binding binding = find_binding(thread, destination);
    lock_step_in();
    thread->adopted = binding.context;
    contexts_make_current(thread, &binding);
}
