#include "shim/runtime/stopping.h"

#include <stdlib.h>

#include "api/memory.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/messages.h"

/* The compiler's own jump, which costs a call a few stores where setjmp would cost as much as its checks. */
typedef void *Escape[5];

atomic_bool layer_has_stopped;
static _Thread_local Escape *escape;
static void (*record_stop)(const char *reason), (*tidy_thread)(void);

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
        record_stop(reason);
        layer_has_stopped = true;
        for (Route route = 0; route < ROUTE_COUNT; route++)
            uninherited.shortcuts[route] = NULL;
        lock_release();
        say_now("%s; the program goes on, unchecked and untraced", reason);
    }
    tidy_thread();
    if (!escape)
        abort();
    __builtin_longjmp(*escape, 1);
}

static void stop_for_memory(void)
{
    stop_following("out of memory");
}

void stopping_prepare(void (*record)(const char *reason), void (*tidy)(void))
{
    record_stop = record;
    tidy_thread = tidy;
    out_of_memory_handler = stop_for_memory;
}
