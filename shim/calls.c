#include "shim/calls.h"

#include <errno.h>

#include "shim/contexts.h"
#include "shim/live_findings.h"
#include "shim/lock.h"
#include "shim/process.h"
#include "shim/recorder.h"
#include "shim/surfaces.h"
#include "shim/window_system.h"

/* The plain path and the special one share their steps, and the plain one runs millions of times a second. */
#define STEP static inline __attribute__((always_inline))
#define OUT_OF_LINE static __attribute__((noinline))

static bool is_gl(const Call *call)
{
    return functions[call->function].api == API_GL;
}

STEP void release_and_return(Thread *thread, int saved_errno)
{
    lock_release();
    if (process.settings.stop_in_debugger)
        live_findings_stop_if_asked();
    *thread->errno_location = saved_errno;
}

/* Returns whether the driver's verdict on the call is wanted, and legal to ask for. */
STEP bool check_and_record(Thread *thread, Pending *pending)
{
    Call *call = &pending->call;
    ValidatorThread *validator = thread->validator;
    if (process.tracing && thread->draw)
        surfaces_before_call(thread, call);
    call->n = threads_count_calls(1);
    pending->interest = validator->interest[call->function];
    if (process.tracing && pending->interest & INTEREST_ROUTINE && validator_routine(validator, call))
        pending->interest = 0;
    if (pending->interest || process.tracing)
        call->site = live_site(pending->caller);
    if (process.captures[call->function])
        capture_inputs(&thread->capture, call);
    bool doubted = pending->interest && validator_before(validator, call);
    if (process.tracing)
        recorder_begin(thread->id, call);
    return (doubted || process.settings.driver_errors) && !validator->inside_begin_end;
}

/* When the driver is not asked after every call, it may still hold the error of an older one. */
STEP void prepare_to_ask(Thread *thread, const Pending *pending)
{
    if (pending->asks_driver && !process.settings.driver_errors && !thread->inside_begin_end)
        driver_keep_error(&thread->context->driver);
}

STEP void record_and_apply(Thread *thread, Pending *pending)
{
    Call *call = &pending->call;
    call->error_predicted = pending->interest && thread->validator->predicted;
    if (process.captures[call->function])
        capture_outputs(&thread->capture, call);
    if (process.tracing)
        recorder_end(thread->id, call);
    if (pending->interest & INTEREST_AFTER || (pending->interest && call->error)) {
        validator_after(thread->validator, call);
    } else if (call->error) {
        call->site = live_site(pending->caller);
        validator_driver_error(thread->validator, call);
    }
}

OUT_OF_LINE DriverFunction begin_plain(Thread *thread, Pending *pending)
{
    int saved_errno = *thread->errno_location;
    pending->path = PATH_PLAIN;
    lock_acquire();
    pending->asks_driver = check_and_record(thread, pending);
    prepare_to_ask(thread, pending);
    release_and_return(thread, saved_errno);
    return pending->destination;
}

OUT_OF_LINE void end_plain(Thread *thread, Pending *pending)
{
    int saved_errno = *thread->errno_location;
    if (pending->asks_driver)
        pending->call.error = driver_keep_error(&thread->context->driver);
    lock_acquire();
    record_and_apply(thread, pending);
    thread_follow_validator(thread);
    release_and_return(thread, saved_errno);
}

/* An outer call that is not above this one on the stack was left by a longjmp or an exception from a
 * callback. A thread that holds the lock is in a signal handler, or in one of the shim's own queries. */
static bool is_nested(const Thread *thread, const Pending *pending)
{
    return (uintptr_t)thread->forwarding > (uintptr_t)pending || lock_is_mine();
}

OUT_OF_LINE DriverFunction begin_special(Thread *thread, Pending *pending, Route route)
{
    if (is_nested(thread, pending)) {
        pending->path = PATH_NESTED;
        return route_inner_destination(route);
    }
    int saved_errno = errno;
    if (!thread->started)
        thread = thread_start();
    const Call *call = &pending->call;
    thread->forwarding = pending;
    thread->in_window_system = !is_gl(call);
    pending->path = PATH_SPECIAL;
    pending->destination = route_destination(route);

    lock_acquire();
    if (thread->in_window_system)
        window_system_before(thread, call);
    else if (!thread->context || thread->adopted)
        window_system_find_context(thread, pending->destination);
    pending->asks_driver = check_and_record(thread, pending) && !thread->in_window_system &&
                           thread->context && call->function != FN_glGetError;
    prepare_to_ask(thread, pending);
    release_and_return(thread, saved_errno);
    return pending->destination;
}

/* GL keeps the first error until it is read, drops later ones, and gives none between glBegin and glEnd. */
static void give_back_error(Thread *thread, Call *call)
{
    Driver *driver = thread->context ? &thread->context->driver : NULL;
    if (driver && driver->kept_error && !thread->inside_begin_end) {
        call->result.u = driver->kept_error;
        driver->kept_error = GL_NO_ERROR;
    }
}

OUT_OF_LINE void end_special(Thread *thread, Pending *pending)
{
    Call *call = &pending->call;
    int saved_errno = errno;
    if (pending->asks_driver)
        call->error = driver_keep_error(&thread->context->driver);
    else if (call->function == FN_glGetError)
        give_back_error(thread, call);
    else if (call->function == FN_eglGetError && thread->kept_egl_error)
        call->result.i = thread->kept_egl_error;

    lock_acquire();
    record_and_apply(thread, pending);
    if (thread->in_window_system)
        window_system_after(thread, call, pending->destination);
    if (surfaces_call_ends_frame(thread, call))
        live_findings_progress(threads_count_calls(0), validator_requirements(process.validator));
    thread->in_window_system = false;
    thread_choose_path(thread);
    release_and_return(thread, saved_errno);
}

OUT_OF_LINE void report_watched_error(Thread *thread, Pending *pending, GLenum error)
{
    Call *call = &pending->call;
    int saved_errno = errno;
    call->error = driver_keep(&thread->context->driver, error);
    lock_acquire();
    call->n = threads_count_calls(0);
    call->site = live_site(pending->caller);
    if (process.captures[call->function])
        capture_inputs(&thread->capture, call);
    validator_driver_error(thread->validator, call);
    release_and_return(thread, saved_errno);
}

/* The validator's short way, for a call that no trace needs. */
STEP bool is_routine(Thread *thread, FunctionId function, const Value *args)
{
    if (!(thread->interest[function] & INTEREST_ROUTINE))
        return false;
    lock_acquire();
    Call call = {threads_count_calls(0) + 1, function, .args = args};
    bool applied = validator_routine(thread->validator, &call);
    lock_release();
    return applied;
}

__attribute__((flatten)) DriverFunction call_routine(Route route, const Value *args)
{
    Thread *thread = this_thread;
    DriverFunction destination = atomic_load_explicit(&route_shortcuts[route], memory_order_relaxed);
    if (!destination || thread->get_error || thread->forwarding ||
        !is_routine(thread, route_function(route), args))
        return NULL;
    thread_count_skipped(thread);
    return destination;
}

DriverFunction call_begin(Pending *pending, const Value *args, Route route, const void *caller)
{
    Thread *thread = this_thread;
    pending->call = (Call){.function = route_function(route), .args = args};
    pending->caller = caller;
    pending->destination = atomic_load_explicit(&route_shortcuts[route], memory_order_relaxed);
    if (!pending->destination || thread->forwarding || !thread->settled)
        return begin_special(thread, pending, route);
    thread->forwarding = pending;
    FunctionId function = pending->call.function;
    if (!thread->get_error || (thread->interest[function] && !is_routine(thread, function, args)))
        return begin_plain(thread, pending);
    thread_count_skipped(thread);
    pending->path = PATH_WATCHED;
    return pending->destination;
}

Value call_end(Pending *pending, Value result)
{
    Thread *thread = this_thread;
    pending->call.result = result;
    if (pending->path == PATH_PLAIN) {
        end_plain(thread, pending);
    } else if (pending->path == PATH_WATCHED) {
        GLenum error = thread->get_error();
        if (error)
            report_watched_error(thread, pending, error);
    } else if (pending->path == PATH_SPECIAL) {
        end_special(thread, pending);
    } else {
        /* An overlay that reads the error inside a swap gets it, as it would without the layer. */
        if (pending->call.function == FN_glGetError && thread->in_window_system && !lock_is_mine())
            give_back_error(thread, &pending->call);
        return pending->call.result;
    }
    thread->forwarding = NULL;
    return pending->call.result;
}
