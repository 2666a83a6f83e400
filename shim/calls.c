#include "shim/calls.h"

#include <errno.h>

#include "shim/contexts.h"
#include "shim/live_findings.h"
#include "shim/lock.h"
#include "shim/process.h"
#include "shim/recorder.h"
#include "shim/surfaces.h"
#include "shim/window_system.h"

static bool is_gl(const Call *call)
{
    return functions[call->function].api == API_GL;
}

/* An outer call that is not above this one on the stack was left by a longjmp or an exception from a
 * callback. A thread that holds the lock is in a signal handler, or in one of the shim's own queries. */
static bool is_nested(const Thread *thread, const Pending *pending)
{
    return (uintptr_t)thread->forwarding > (uintptr_t)pending || lock_is_mine();
}

static void check_and_record(Pending *pending)
{
    Thread *thread = pending->thread;
    Call *call = &pending->call;
    bool gl = is_gl(call);
    if (!gl)
        window_system_before(thread, call);
    else if (!thread->context || thread->adopted)
        window_system_find_context(thread, pending->destination);
    if (process.tracing && thread->draw)
        surfaces_before_call(thread, call);

    call->n = threads_count_calls(1);
    pending->interest = thread->validator->interest[call->function];
    if (pending->interest || process.tracing)
        call->site = live_site(pending->caller);
    pending->captured = process.captures[call->function];
    if (pending->captured)
        capture_inputs(&thread->capture, call);
    bool was_inside_begin_end = thread->validator->inside_begin_end;
    bool doubted = pending->interest && validator_before(thread->validator, call);
    if (process.tracing)
        recorder_begin(thread->id, call);

    pending->asks_driver = gl && (doubted || process.settings.driver_errors) && thread->context &&
                           !thread->validator->inside_begin_end && call->function != FN_glGetError;
    if (pending->asks_driver && !process.settings.driver_errors && !was_inside_begin_end)
        driver_keep_error(&thread->context->driver); /* an older call's */
}

static __attribute__((noinline)) DriverFunction begin_fully(Pending *pending, Route route)
{
    Thread *thread = pending->thread;
    if (is_nested(thread, pending)) {
        pending->path = PATH_NESTED;
        return route_inner_destination(route);
    }
    int saved_errno = thread->started ? *thread->errno_location : errno;
    if (!thread->started)
        pending->thread = thread = thread_start();
    thread->forwarding = pending;
    pending->path = PATH_FULL;
    pending->destination = route_destination(route);
    lock_acquire();
    check_and_record(pending);
    lock_release();
    if (process.settings.stop_in_debugger)
        live_findings_stop_if_asked();
    *thread->errno_location = saved_errno;
    return pending->destination;
}

DriverFunction call_begin(Pending *pending, const Value *args, Route route, const void *caller)
{
    Thread *thread = this_thread;
    pending->call = (Call){.function = route_function(route), .args = args};
    pending->thread = thread;
    pending->caller = caller;
    DriverFunction destination = atomic_load_explicit(&route_shortcuts[route], memory_order_relaxed);
    if (!destination || thread->interest[pending->call.function] || thread->forwarding || !thread->get_error)
        return begin_fully(pending, route);
    thread_count_skipped(thread);
    thread->forwarding = pending;
    pending->path = PATH_WATCHED;
    return destination;
}

static __attribute__((noinline)) void report_watched_error(Pending *pending, GLenum error)
{
    Thread *thread = pending->thread;
    Call *call = &pending->call;
    int saved_errno = errno;
    call->error = driver_keep(&thread->context->driver, error);
    lock_acquire();
    call->n = threads_count_calls(0);
    call->site = live_site(pending->caller);
    if (process.captures[call->function])
        capture_inputs(&thread->capture, call);
    validator_driver_error(thread->validator, call);
    lock_release();
    live_findings_stop_if_asked();
    errno = saved_errno;
}

/* GL keeps the first error until it is read, and drops later ones. Between glBegin and glEnd it gives none.
 */
static void give_back_error(Thread *thread, Call *call)
{
    Driver *driver = thread->context ? &thread->context->driver : NULL;
    if (driver && driver->kept_error && !thread->validator->inside_begin_end) {
        call->result.u = driver->kept_error;
        driver->kept_error = GL_NO_ERROR;
    }
}

static void record_and_apply(Pending *pending)
{
    Thread *thread = pending->thread;
    Call *call = &pending->call;
    call->error_predicted = pending->interest && thread->validator->predicted;
    if (pending->captured)
        capture_outputs(&thread->capture, call);
    if (process.tracing)
        recorder_end(thread->id, call);
    if (pending->interest & INTEREST_AFTER || (pending->interest && call->error)) {
        validator_after(thread->validator, call);
    } else if (call->error) {
        call->site = live_site(pending->caller);
        validator_driver_error(thread->validator, call);
    }
    if (!is_gl(call))
        window_system_after(thread, call, pending->destination);
    if (surfaces_call_ends_frame(thread, call))
        live_findings_progress(threads_count_calls(0), validator_requirements(process.validator));
    thread_choose_path(thread);
}

static __attribute__((noinline)) void end_fully(Pending *pending)
{
    Thread *thread = pending->thread;
    Call *call = &pending->call;
    if (!thread->started)
        return; /* the call forked, and this is the child */
    int saved_errno = *thread->errno_location;
    if (pending->asks_driver)
        call->error = driver_keep_error(&thread->context->driver);
    else if (call->function == FN_glGetError)
        give_back_error(thread, call);
    else if (call->function == FN_eglGetError && thread->kept_egl_error)
        call->result.i = thread->kept_egl_error;
    lock_acquire();
    record_and_apply(pending);
    lock_release();
    if (process.settings.stop_in_debugger)
        live_findings_stop_if_asked();
    *thread->errno_location = saved_errno;
}

/* An overlay that reads the error inside a swap gets it, as it would without the layer. */
static void end_nested(Pending *pending)
{
    const Pending *outer = pending->thread->forwarding;
    if (pending->call.function == FN_glGetError && !lock_is_mine() && !is_gl(&outer->call))
        give_back_error(pending->thread, &pending->call);
}

Value call_end(Pending *pending, Value result)
{
    pending->call.result = result;
    if (pending->path == PATH_NESTED) {
        end_nested(pending);
        return pending->call.result;
    }
    if (pending->path == PATH_FULL) {
        end_fully(pending);
    } else {
        GLenum error = pending->thread->get_error();
        if (error)
            report_watched_error(pending, error);
    }
    pending->thread->forwarding = NULL;
    return pending->call.result;
}
