#include "shim/stopping.h"

#include <stdlib.h>

#include "api/memory.h"
#include "shim/contexts.h"
#include "shim/live_findings.h"
#include "shim/lock.h"
#include "shim/messages.h"
#include "shim/recorder.h"

/* The compiler's own jump, which costs a call a few stores where setjmp would cost as much as its checks. */
typedef void *Escape[5];

atomic_bool layer_has_stopped;
static _Thread_local Escape *escape;

__attribute__((noinline)) bool guarded(void (*step)(void *data), void *data)
{
    Escape here;
    Escape *volatile outer = escape;
    if (__builtin_setjmp(here)) {
        escape = outer;
        return false;
    }
    escape = &here;
    step(data);
    escape = outer;
    return true;
}

__attribute__((noinline)) void stop_following(const char *reason)
{
    if (!lock_is_held())
        lock_abandon();
    bool is_first = reason && (lock_is_held() || lock_try_acquire());
    if (is_first) {
        recorder_fact(this_thread->id, 0, &(Fact){.kind = FACT_STOP, .stop = {reason}});
        live_findings_stop(reason);
        layer_has_stopped = true;
        for (Route route = 0; route < ROUTE_COUNT; route++)
            uninherited.shortcuts[route] = NULL;
        lock_release();
        say_now("%s; the program goes on, unchecked and untraced", reason);
    }
    if (this_thread->context)
        driver_unhush(&this_thread->context->driver);
    if (!escape)
        abort();
    __builtin_longjmp(*escape, 1);
}

static void stop_for_memory(void)
{
    stop_following("out of memory");
}

void stopping_prepare(void)
{
    out_of_memory_handler = stop_for_memory;
}
