#include "validators/winsys/mistakes.h"

#include <inttypes.h>

#include "validators/winsys/handles.h"

/* A call, with its handles. Each of those is null when it is not known. */
typedef struct Suspect {
    Check *check;
    const Call *call;
    const HandleUse *use;
    const ValidatorThread *thread;
    bool is_egl;
    const Handle *display, *context, *surfaces[2];
} Suspect;

static const char *noun_of(const Suspect *suspect, const Handle *handle)
{
    if (handle->key.kind == HANDLE_CONTEXT)
        return handle_uses[suspect->call->function].makes ? "context to share with" : "context";
    if (handle != suspect->surfaces[0])
        return suspect->is_egl ? "read surface" : "read drawable";
    return suspect->is_egl ? "surface" : "drawable";
}

static void note_origin(const Suspect *suspect, const Handle *handle)
{
    note(suspect->check, "the %s came from %s at call %" PRIu64, noun_of(suspect, handle),
         functions[handle->made.function].name, handle->made.n);
}

/* EGL 1.5 §3.2. */
static bool has_uninitialized_display(const Suspect *suspect)
{
    const Handle *display = suspect->display;
    if (!display || !needs_initialized_display(suspect->call))
        return false;
    if (display->ended.n)
        report(suspect->check, RULE_DISPLAY_NOT_INITIALIZED,
               "the call failed, as the display was terminated by eglTerminate at call %" PRIu64,
               display->ended.n);
    else if (display->awaits_initialize)
        report(suspect->check, RULE_DISPLAY_NOT_INITIALIZED,
               "the call failed, as the display from call %" PRIu64 " was never passed to eglInitialize",
               display->made.n);
    return display->ended.n || display->awaits_initialize;
}

/* Xlib gives out the same ids again on a new connection, which glvet does not see opened. No context outlives
 * its connection, so one that is older than a drawable's end shows that the connection is the same. */
static bool is_same_connection(const Suspect *suspect, const Handle *drawable)
{
    if (suspect->use->context)
        return suspect->context && suspect->context->made.n < drawable->ended.n;
    const Handle *current = current_context(suspect->thread, API_GLX);
    return current && current->made.n < drawable->ended.n;
}

/* EGL 1.5 §3.5.5 and §3.7.2; GLX 1.4 §3.3.4, §3.3.5 and §3.3.7. Until it is released, GLX may take one that
 * is current. */
static bool is_destroyed(const Suspect *suspect, const Handle *handle)
{
    if (!handle || !handle->ended.n)
        return false;
    if (!suspect->is_egl &&
        (handle->bound.n || (handle->key.kind == HANDLE_SURFACE && !is_same_connection(suspect, handle))))
        return false;
    report(suspect->check, RULE_HANDLE_DESTROYED, "the %s was %sdestroyed by %s at call %" PRIu64,
           noun_of(suspect, handle), suspect->use->destroys ? "already " : "",
           functions[handle->ended.function].name, handle->ended.n);
    note_origin(suspect, handle);
    if (handle->ended.function == FN_eglTerminate)
        advise(suspect->check, "make the contexts and surfaces again after eglInitialize");
    else if (suspect->use->destroys)
        advise(suspect->check, "destroy it once, and clear the variable that holds it");
    return true;
}

/* EGL 1.5 §2.1.2. */
static bool is_of_other_display(const Suspect *suspect, const Handle *handle)
{
    if (!handle || !suspect->display || !handle->display || handle->display == suspect->display->key.value)
        return false;
    report(suspect->check, RULE_HANDLE_OTHER_DISPLAY,
           "the call failed, as the %s belongs to another display than the one from call %" PRIu64,
           noun_of(suspect, handle), suspect->display->made.n);
    note_origin(suspect, handle);
    return true;
}

/* EGL 1.5 §3.7.3; GLX 1.4 §3.3.7. In GLX threads may share a drawable, and some libraries release the context
 * of a thread that ends. */
static bool is_current_elsewhere(const Suspect *suspect, const Handle *handle)
{
    if (!handle || !handle->bound.n || handle->holder == suspect->thread->id ||
        (!suspect->is_egl && (handle->key.kind == HANDLE_SURFACE || handle->is_abandoned)))
        return false;
    report(suspect->check, RULE_CURRENT_ON_OTHER_THREAD,
           "the %s is current on another thread: thread %" PRId64 " made it so with %s at call %" PRIu64,
           noun_of(suspect, handle), handle->holder, functions[handle->bound.function].name, handle->bound.n);
    note(suspect->check, "this call is on thread %" PRId64, suspect->thread->id);
    if (handle->is_abandoned) {
        note(suspect->check, "thread %" PRId64 " has ended without releasing it", handle->holder);
        advise(suspect->check, "call eglReleaseThread before that thread ends");
    }
    if (handle->key.kind == HANDLE_SURFACE)
        advise(suspect->check, "release it on that thread first, or give this thread a pbuffer of its own");
    return true;
}

/* The same sections. A context without any surface is a probe for whether the driver allows that. */
static bool has_stray_surface(const Suspect *suspect)
{
    const Call *call = suspect->call;
    bool draws = handle_at(call, suspect->use->surface);
    bool reads = suspect->use->read ? handle_at(call, suspect->use->read) : draws;
    const char *noun = suspect->is_egl ? "surface" : "drawable";
    if (!handle_at(call, suspect->use->context) && (draws || reads)) {
        report(suspect->check, RULE_SURFACE_MISMATCH, "a %s is given, but no context", noun);
        advise(suspect->check, "to release the context, pass %s too",
               suspect->is_egl ? "EGL_NO_SURFACE" : "None");
        return true;
    }
    if (draws != reads) {
        report(suspect->check, RULE_SURFACE_MISMATCH, "there is a %s to %s, but none to %s", noun,
               draws ? "draw to" : "read from", draws ? "read from" : "draw to");
        advise(suspect->check, "pass the same %s twice", noun);
    }
    return draws != reads;
}

/* EGL 1.5 §2.2; GLX 1.4 §2.1. Configs that differ may still be compatible, so this needs the failure. */
static bool has_other_config(const Suspect *suspect, const Handle *surface)
{
    const Handle *context = suspect->context;
    if (!context || !surface || !context->config || !surface->config || surface->config == context->config ||
        surface->config == context->accepted_config)
        return false;
    report(suspect->check, RULE_SURFACE_MISMATCH,
           "the call failed, and the %s from call %" PRIu64
           " has another config than the context from call %" PRIu64,
           noun_of(suspect, surface), surface->made.n, context->made.n);
    return true;
}

/* EGL 1.5 §3.10.3 and §3.10.4. GLX may swap any drawable. */
static bool swaps_stray_surface(const Suspect *suspect)
{
    const Handle *surface = suspect->surfaces[0];
    if (!function_is_swap(suspect->call->function) || !surface || is_current_on(surface, suspect->thread))
        return false;
    if (surface->bound.n)
        report(suspect->check, RULE_SURFACE_NOT_CURRENT,
               "the swap failed, as the surface is current on thread %" PRId64 ", since call %" PRIu64
               ", and not on this one",
               surface->holder, surface->bound.n);
    else
        report(suspect->check, RULE_SURFACE_NOT_CURRENT, "the swap failed, as %s is current on this thread",
               suspect->thread->context ? "another surface or none" : "no context");
    note_origin(suspect, surface);
    return true;
}

/* EGL 1.5 §3.10.4. */
static bool sets_interval_of_nothing(const Suspect *suspect)
{
    if (suspect->call->function != FN_eglSwapInterval || suspect->thread->context)
        return false;
    report(suspect->check, RULE_SURFACE_NOT_CURRENT,
           "the call failed, as no context is current on this thread");
    advise(suspect->check, "set the interval after eglMakeCurrent: it belongs to the current surface");
    return true;
}

/* EGL 1.5 §3.5.1. */
static bool has_taken_window(const Suspect *suspect)
{
    const Handle *surface =
        surface_of_window(suspect->thread->handles, handle_at(suspect->call, suspect->use->window));
    if (!surface)
        return false;
    report(suspect->check, RULE_WINDOW_HAS_SURFACE,
           "the call failed, as the window still has the surface from call %" PRIu64, surface->made.n);
    if (surface->ended.n)
        note(suspect->check, "that was destroyed at call %" PRIu64 ", but lives for as long as it is current",
             surface->ended.n);
    return true;
}

static bool holds_for_any(const Suspect *suspect, bool (*test)(const Suspect *suspect, const Handle *handle))
{
    return test(suspect, suspect->context) || test(suspect, suspect->surfaces[0]) ||
           test(suspect, suspect->surfaces[1]);
}

static bool makes_current(const Suspect *suspect)
{
    return semantics[suspect->call->function].effect == EFFECT_MAKE_CURRENT;
}

/* What is sure to make the call fail. */
static bool has_certain_cause(const Suspect *suspect)
{
    return holds_for_any(suspect, is_destroyed) ||
           (makes_current(suspect) &&
            (holds_for_any(suspect, is_current_elsewhere) || has_stray_surface(suspect)));
}

static bool has_mismatch(const Suspect *suspect)
{
    return makes_current(suspect) && (has_other_config(suspect, suspect->surfaces[0]) ||
                                      has_other_config(suspect, suspect->surfaces[1]));
}

static bool has_egl_cause(const Suspect *suspect)
{
    return has_uninitialized_display(suspect) || holds_for_any(suspect, is_of_other_display) ||
           has_certain_cause(suspect) || has_mismatch(suspect) || swaps_stray_surface(suspect) ||
           sets_interval_of_nothing(suspect) || has_taken_window(suspect);
}

static Suspect suspect_of(Check *check, const ValidatorThread *thread)
{
    const Call *call = check->call;
    const HandleUse *use = &handle_uses[call->function];
    return (Suspect){.check = check,
                     .call = call,
                     .use = use,
                     .thread = thread,
                     .is_egl = functions[call->function].api == API_EGL,
                     .display = handle_find(thread, call, HANDLE_DISPLAY, use->display),
                     .context = handle_find(thread, call, HANDLE_CONTEXT, use->context),
                     .surfaces = {handle_find(thread, call, HANDLE_SURFACE, use->surface),
                                  handle_find(thread, call, HANDLE_SURFACE, use->read)}};
}

bool report_certain_failure(Check *check, const ValidatorThread *thread)
{
    Suspect suspect = suspect_of(check, thread);
    return has_certain_cause(&suspect);
}

bool report_cause_of_failure(Check *check, const ValidatorThread *thread)
{
    Suspect suspect = suspect_of(check, thread);
    return suspect.is_egl ? has_egl_cause(&suspect) : has_mismatch(&suspect);
}
