#include "shim/calls.h"

#include <errno.h>

#include "api/semantics.h"
#include "shim/capture/stand_ins.h"
#include "shim/queries/driver_messages.h"
#include "shim/queries/egl.h"
#include "shim/reporting/live_findings.h"
#include "shim/reporting/recorder.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/messages.h"
#include "shim/start.h"
#include "shim/state/process.h"
#include "shim/winsys/contexts.h"
#include "shim/winsys/surfaces.h"
#include "shim/winsys/window_system.h"
#include "validators/context.h"

/* The plain path and the special one share their steps, and the plain one runs millions of times a second. */
#define STEP static inline __attribute__((always_inline))
#define OUT_OF_LINE static __attribute__((noinline))

STEP void release(void)
{
    lock_release();
    if (unsaid.length)
        say_pending();
    if (process.settings.stop_in_debugger)
        live_findings_stop_if_asked();
}

/* Runs a step with the program's errno kept. */
STEP bool run_step(Thread *thread, void (*step)(void *pending), Pending *pending)
{
    int *location = thread->errno_location ? thread->errno_location : &errno;
    int saved_errno = *location;
    bool is_done = guarded(step, pending);
    *location = saved_errno;
    return is_done;
}

/* The call takes its place in the trace before anything steps out of the lock, and the facts that are learnt
 * meanwhile go in front of it. Returns whether the driver's verdict is wanted, and legal to ask for. */
STEP bool check_and_record(Thread *thread, Pending *pending, bool is_traced)
{
    Call *call = &pending->call;
    ValidatorThread *validator = thread->validator;
    if (is_traced && thread->draw)
        surfaces_before_call(thread, call);
    pending->interest = validator->interest[call->function];
    if (pending->interest || is_traced)
        call->site = live_site(pending->caller);
    call->n = thread->open_call = threads_count_calls(1);
    if (is_traced) {
        recorder_begin(thread->id, call, false);
        if (process.captures[call->function])
            capture_state(&thread->capture, call);
        if (pending->interest & INTEREST_ROUTINE && validator_routine(validator, call))
            pending->interest = 0;
    }
    bool doubted = pending->interest && validator_before(validator, call);
    call->error_predicted = pending->interest && validator->predicted;
    thread->open_call = 0;
    /* Another thread may be given a deleted name before this call has returned. */
    if (pending->interest & INTEREST_AFTER && !doubted && semantics[call->function].effect == EFFECT_DELETE) {
        validator_after(validator, call);
        pending->interest = 0;
    }
    return (doubted || process.settings.driver_errors) && !validator->inside_begin_end;
}

/* The driver may hold an error from before: from a call that it was not asked about, or that went past the
 * layer. */
STEP void clear_older_error(Thread *thread, Pending *pending)
{
    pending->owns_error = pending->asks_driver && !thread->inside_begin_end;
    GLenum error = pending->owns_error ? driver_keep_error(thread->driver) : GL_NO_ERROR;
    if (error && process.settings.driver_errors)
        pending->call.error = error;
}

/* Pages that the program opens from its own SIGSEGV handler can be read once the driver has touched them. */
OUT_OF_LINE void record_again(Thread *thread, Call *call)
{
    capture_inputs_again(&thread->capture, call);
    lock_acquire();
    thread->open_call = call->n;
    if (process.tracing) {
        recorder_begin(thread->id, call, true);
        capture_state(&thread->capture, call);
    }
    thread->open_call = 0;
    lock_release();
}

OUT_OF_LINE void announce_message(Thread *thread, const Call *call)
{
    thread->open_call = call->n;
    process_announce(
        &(Fact){.kind = FACT_DRIVER_MESSAGE, .driver_message = {(int64_t)call->n, thread->driver->message}});
    thread->open_call = 0;
}

/* Takes the lock. */
STEP void record_and_apply(Thread *thread, Pending *pending)
{
    Call *call = &pending->call;
    bool captures = process.captures[call->function];
    if (captures && thread->capture.has_waited)
        record_again(thread, call);
    if (captures)
        capture_outputs(&thread->capture, call);
    lock_acquire();
    if (pending->is_repeated)
        announce_message(thread, call);
    if (process.tracing) {
        if (captures)
            capture_effects(&thread->capture, call);
        recorder_end(thread->id, call);
    }
    if (pending->interest & INTEREST_AFTER || (pending->interest && call->error)) {
        validator_after(thread->validator, call);
    } else if (call->error) {
        call->site = live_site(pending->caller);
        validator_driver_error(thread->validator, call);
    }
}

STEP void begin_plain(Pending *pending, bool is_traced)
{
    Thread *thread = this_thread;
    if (process.captures[pending->call.function])
        capture_inputs(&thread->capture, &pending->call);
    lock_acquire();
    pending->asks_driver = check_and_record(thread, pending, is_traced);
    pending->needs_end =
        is_traced || (!thread->validator->is_applied &&
                      (pending->interest & INTEREST_AFTER || validator_has_moved_on(thread)));
    release();
    clear_older_error(thread, pending);
}

static void begin_traced(void *pending)
{
    begin_plain(pending, true);
}

static void begin_untraced(void *pending)
{
    begin_plain(pending, false);
}

static void end_plain(void *pending)
{
    Thread *thread = this_thread;
    record_and_apply(thread, pending);
    if (validator_has_moved_on(thread))
        thread_choose_path(thread);
    release();
}

static void begin_special(void *data)
{
    Pending *pending = data;
    Call *call = &pending->call;
    Thread *thread = this_thread->started && uninherited.started_in ? this_thread : thread_start();
    thread->forwarding = pending;
    thread->in_window_system = functions[call->function].api != API_GL;
    route_open_shortcut(pending->route);
    if (!thread->in_window_system && (!thread->context || thread->adopted)) {
        lock_acquire();
        window_system_find_context(thread, pending->destination);
        lock_release();
    }
    if (process.captures[call->function])
        capture_inputs(&thread->capture, call);

    lock_acquire();
    thread->made_before = contexts_mark();
    pending->asks_driver = check_and_record(thread, pending, process.tracing) && !thread->in_window_system &&
                           thread->context && call->function != FN_glGetError;
    release();
    clear_older_error(thread, pending);
}

static void end_special(void *data)
{
    Thread *thread = this_thread;
    Pending *pending = data;
    Call *call = &pending->call;
    record_and_apply(thread, pending);
    if (thread->in_window_system)
        window_system_after(thread, call, pending->destination);
    if (surfaces_call_ends_frame(thread, call))
        live_findings_progress(threads_count_calls(0), validator_requirements(process.validator));
    thread_choose_path(thread);
    release();
}

static void report_watched_error(void *data)
{
    Thread *thread = this_thread;
    Pending *pending = data;
    Call *call = &pending->call;
    if (process.captures[call->function])
        capture_inputs(&thread->capture, call);
    lock_acquire();
    call->n = threads_count_calls(0);
    call->site = live_site(pending->caller);
    if (pending->is_repeated)
        announce_message(thread, call);
    validator_driver_error(thread->validator, call);
    release();
}

/* GL keeps the first error until it is read, drops later ones, and gives none between glBegin and glEnd. */
static void give_back_error(Thread *thread, Call *call)
{
    Driver *driver = thread->driver;
    if (call->function == FN_glGetError && driver && driver->kept_error && !thread->inside_begin_end) {
        call->result.u = driver->kept_error;
        driver->kept_error = GL_NO_ERROR;
    } else if (functions[call->function].api == API_EGL) {
        if (call->function == FN_eglGetError && egl_thread.kept_error)
            call->result.i = egl_thread.kept_error;
        egl_thread.kept_error = 0;
    }
}

/* An outer call that is not above this one on the stack was left by a longjmp or an exception from a
 * callback. A thread that holds the lock is in a signal handler, or in one of the shim's own queries. */
static bool is_nested(const Thread *thread, const Pending *pending)
{
    return (uintptr_t)thread->forwarding > (uintptr_t)pending || lock_is_mine();
}

OUT_OF_LINE DriverFunction take_special_path(Thread *thread, Pending *pending)
{
    if (is_nested(thread, pending)) {
        pending->path = PATH_NESTED;
        return route_inner_destination(pending->route);
    }
    process_load();
    pending->destination = route_destination(pending->route);
    pending->path =
        !has_stopped() && run_step(thread, begin_special, pending) ? PATH_SPECIAL : PATH_UNFOLLOWED;
    return pending->destination;
}

/* The validator's short way, for a call that no trace needs. */
STEP bool is_routine(Thread *thread, FunctionId function, const Value *args)
{
    Call call = {.function = function, .args = args};
    if (process.captures[function])
        capture_for_routine(&thread->capture, &call);
    if (!lock_try_acquire())
        return false;
    call.n = threads_count_calls(0) + 1;
    bool applied = validator_routine(thread->validator, &call);
    lock_release();
    return applied;
}

__attribute__((flatten)) DriverFunction call_apply_routine(Route route, const Value *args)
{
    Thread *thread = this_thread;
    DriverFunction destination = route_shortcut(route);
    if (!destination || thread->forwarding || !is_routine(thread, route_function(route), args))
        return NULL;
    thread_count_skipped(thread);
    return destination;
}

STEP DriverFunction choose_path(Thread *thread, Pending *pending)
{
    pending->destination = route_shortcut(pending->route);
    if (!pending->destination || thread->forwarding || !thread->settled)
        return take_special_path(thread, pending);
    thread->forwarding = pending;
    FunctionId function = pending->call.function;
    if (!thread->get_error ||
        (thread->interest[function] &&
         !(may_be_routine(thread, function) && is_routine(thread, function, pending->call.args)))) {
        pending->path = run_step(thread, process.tracing ? begin_traced : begin_untraced, pending)
                            ? PATH_PLAIN
                            : PATH_UNFOLLOWED;
    } else {
        thread_count_skipped(thread);
        pending->path = PATH_WATCHED;
        pending->asks_driver = true;
        clear_older_error(thread, pending);
    }
    return pending->destination;
}

DriverFunction call_begin(Pending *pending, const Value *args, Route route, const void *caller)
{
    pending->call = (Call){.function = route_function(route), .args = args};
    pending->caller = caller;
    pending->route = route;
    pending->asks_driver = pending->is_repeated = false;
    DriverFunction destination = choose_path(this_thread, pending);
    if (pending->path < PATH_NESTED)
        call_enter(route, caller);
    else if (pending->path == PATH_UNFOLLOWED)
        stand_ins_keep_up();
    return destination;
}

/* Returns whether the call is to be made again, for the driver's message. */
OUT_OF_LINE bool take_error(Thread *thread, Pending *pending, GLenum error)
{
    Driver *driver = thread->driver;
    pending->saved_errno = errno;
    pending->call.error = driver_keep(driver, error);
    pending->is_repeated = pending->owns_error && process.settings.driver_errors &&
                           !pending->call.error_predicted && !thread->validator->context->core.compiling &&
                           driver_listen(driver, &pending->call);
    errno = pending->saved_errno;
    return pending->is_repeated;
}

OUT_OF_LINE void end_repeat(Thread *thread, Pending *pending)
{
    pending->is_repeated = driver_stop_listening(thread->driver);
    errno = pending->saved_errno;
}

OUT_OF_LINE void end_other_path(Thread *thread, Pending *pending)
{
    /* An overlay that reads the error inside a swap gets it, as it would without the layer. */
    if (pending->path != PATH_NESTED ||
        (pending->call.function == FN_glGetError && thread->in_window_system && !lock_is_mine()))
        give_back_error(thread, &pending->call);
    if (pending->path == PATH_SPECIAL)
        run_step(thread, end_special, pending);
    if (pending->path != PATH_NESTED && thread->forwarding) {
        thread->in_window_system = false;
        thread->forwarding = NULL;
    }
}

bool call_end(Pending *pending, Value result)
{
    Thread *thread = this_thread;
    if (pending->is_repeated) {
        end_repeat(thread, pending);
    } else {
        pending->call.result = result;
        GLenum (*get_error)(void) = pending->asks_driver ? thread->driver->get_error : NULL;
        GLenum error = get_error && pending->path < PATH_NESTED ? get_error() : GL_NO_ERROR;
        if (error && take_error(thread, pending, error))
            return true;
    }
    if (pending->path < PATH_NESTED)
        call_leave();
    if (pending->path >= PATH_SPECIAL) {
        end_other_path(thread, pending);
        return false;
    }
    if (pending->call.error || (pending->path == PATH_PLAIN && pending->needs_end))
        run_step(thread, pending->path == PATH_PLAIN ? end_plain : report_watched_error, pending);
    thread->forwarding = NULL;
    return false;
}
