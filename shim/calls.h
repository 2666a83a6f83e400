/* The path of a call through the layer, as the generated wrappers take it:
 *
 *     call_shortcut gives a function    call_enter, that function, call_leave
 *     call_routine does                 likewise; only functions with no result try it
 *     otherwise                         call_begin, then the function that it gives and call_end
 */
#pragma once

#include <string.h>

#include "shim/runtime/forks.h"
#include "shim/state/threads.h"

typedef enum Path {
    PATH_WATCHED, /* of no interest unless the driver raises an error */
    PATH_PLAIN,   /* a GL call to check or record */
    PATH_SPECIAL, /* one that the shim acts on too, or the first of its kind, or one with no known context */
    PATH_NESTED,  /* from inside another call: forwarded and no more */
    PATH_UNFOLLOWED, /* likewise, since the layer has stopped */
} Path;

/* A call under way, on its wrapper's stack. */
typedef struct Pending {
    Call call;
    const void *caller;
    DriverFunction destination;
    Route route;
    Path path;
    uint8_t interest; /* the validator's */
    bool asks_driver; /* whether it failed */
    bool owns_error;  /* the driver held none before it */
    bool needs_end;   /* on the plain path: there is work to do after the driver, even with no error */
    bool is_repeated; /* for the driver's message */
    int saved_errno;  /* over that */
} Pending;

#define INLINE static inline __attribute__((always_inline))

INLINE DriverFunction route_shortcut(Route route)
{
    return atomic_load_explicit(&uninherited.shortcuts[route], memory_order_acquire);
}

/* Around the driver's function, in case it crashes. */
INLINE void call_enter(Route route, const void *caller)
{
    this_thread->under_way->call = under_way_word(route_function(route), caller);
}

INLINE void call_leave(void)
{
    this_thread->under_way->call = 0;
}

INLINE bool may_be_routine(const Thread *thread, FunctionId function)
{
    return thread->interest[function] & INTEREST_ROUTINE;
}

/* The function to call when the layer has only to count the call; else null. */
INLINE DriverFunction call_shortcut(Route route)
{
    Thread *thread = this_thread;
    if (thread->get_error || thread->interest[route_function(route)] || thread->forwarding)
        return NULL;
    DriverFunction destination = route_shortcut(route);
    if (destination)
        thread_count_skipped(thread);
    return destination;
}

DriverFunction call_apply_routine(Route route, const Value *args);

/* The same for a routine call, which it applies first. When the driver is to be asked, call_begin does that.
 */
INLINE DriverFunction call_routine(Route route, const Value *args)
{
    const Thread *thread = this_thread;
    return !thread->get_error && may_be_routine(thread, route_function(route))
               ? call_apply_routine(route, args)
               : NULL;
}

/* Checks and records the call, and returns the function to forward it to. `args` must last until call_end. */
DriverFunction call_begin(Pending *pending, const Value *args, Route route, const void *caller);

/* Returns whether the function is to be called once more. If not, the program is to get Call.result. */
bool call_end(Pending *pending, Value result);

static inline Value signed_value(int64_t number)
{
    return (Value){.i = number};
}

static inline Value unsigned_value(uint64_t number)
{
    return (Value){.u = number};
}

static inline Value float_value(float number)
{
    uint32_t bits;
    memcpy(&bits, &number, sizeof bits);
    return (Value){.u = bits};
}

static inline Value double_value(double number)
{
    return (Value){.d = number};
}
