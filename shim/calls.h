/* The path of a call through the layer, as the generated wrappers take it:
 *
 *     call_shortcut gives a function    jump to it
 *     call_routine does                 likewise; only the signatures that have routine calls try it
 *     otherwise                         call_begin, the function that it gives, call_end
 */
#pragma once

#include <string.h>

#include "shim/threads.h"

typedef enum Path {
    PATH_WATCHED, /* of no interest unless the driver raises an error */
    PATH_PLAIN,   /* a GL call to check or record */
    PATH_SPECIAL, /* one that the shim acts on too, or the first of its kind, or one with no known context */
    PATH_NESTED,  /* from inside another call: forwarded and no more */
} Path;

/* A call under way, on its wrapper's stack. */
typedef struct Pending {
    Call call;
    const void *caller;
    DriverFunction destination;
    Path path;
    uint8_t interest; /* the validator's */
    bool asks_driver; /* whether it failed */
} Pending;

/* The function to jump to when the layer has only to count the call; else null. */
static inline __attribute__((always_inline)) DriverFunction call_shortcut(Route route)
{
    Thread *thread = this_thread;
    if (thread->get_error || thread->interest[route_function(route)] || thread->forwarding)
        return NULL;
    DriverFunction destination = atomic_load_explicit(&route_shortcuts[route], memory_order_relaxed);
    if (destination)
        thread_count_skipped(thread);
    return destination;
}

/* The same for a routine call, which it applies first. When the driver is to be asked, call_begin does that.
 */
DriverFunction call_routine(Route route, const Value *args);

/* Checks and records the call, and returns the function to forward it to. `args` must last until call_end. */
DriverFunction call_begin(Pending *pending, const Value *args, Route route, const void *caller);

/* Returns the result that the program is to get. */
Value call_end(Pending *pending, Value result);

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
