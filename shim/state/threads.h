/* What the shim keeps for each thread that calls GL, and the numbering of calls. A record is used again
 * when its thread has ended, and is never freed, so that _exit can count calls without the lock. */
#pragma once

#include "findings/under_way.h"
#include "shim/capture/capture.h"
#include "shim/runtime/routes.h"

typedef struct LiveContext LiveContext;
typedef struct LiveSurface LiveSurface;

typedef struct Thread {
    /* What decides a call's path, without the lock. */
    const uint8_t *interest;   /* by FunctionId: 0 when nothing but the driver needs to see the call */
    const void *forwarding;    /* the Pending of the call under way, or null */
    GLenum (*get_error)(void); /* null unless the driver is asked after every call */
    atomic_size_t skipped;     /* calls that passed without the lock; only this thread writes it */
    ThreadUnderWay *under_way;
    bool settled; /* it has a context, which the layer saw made current */

    const uint8_t *validator_interest; /* the validator's, as the last call left them */
    bool inside_begin_end;
    bool in_window_system; /* the call under way is GLX's or EGL's */

    size_t skipped_and_counted;
    uint64_t open_call; /* the number of the call before which facts go, or 0 */
    bool started;       /* it has called GL in this process */
    uint32_t id;        /* 0 in a record that is free */
    int *errno_location;
    ValidatorThread *validator;

    LiveContext *context; /* or null */
    Driver *driver;       /* that context's */
    LiveSurface *draw, *read;
    bool adopted; /* the context became current behind the layer's back, and may go in the same way */

    uint64_t made_before; /* contexts_mark, as the GLX or EGL call under way began */

    Capture capture;
    size_t place; /* in the list */
    struct Thread *next;
} Thread;

/* Never null: a thread that has not called GL has a shared record that is interested in everything. */
extern __attribute__((visibility("hidden"))) _Thread_local Thread *this_thread;

/* Whether the caller is the driver, a layer below or a callback, inside a call that the shim has forwarded.
 */
static inline bool thread_is_forwarding(void)
{
    return this_thread->forwarding;
}

static inline void thread_count_skipped(Thread *thread)
{
    size_t skipped = atomic_load_explicit(&thread->skipped, memory_order_relaxed);
    atomic_store_explicit(&thread->skipped, skipped + 1, memory_order_relaxed);
}

/* threads_count_calls without the lock, and so perhaps a little off. */
uint64_t threads_glance_at_calls(void);

/* The callers of these hold the lock. */

/* Gives the calling thread a record, and takes it back. */
Thread *threads_add(ValidatorThread *validator);
void threads_remove(void);

/* After the context or the validator's interest may have changed. */
void thread_choose_path(Thread *thread);

/* Whether that is due, when the context has stayed. */
static inline bool validator_has_moved_on(const Thread *thread)
{
    return thread->validator->interest != thread->validator_interest ||
           thread->validator->inside_begin_end != thread->inside_begin_end;
}

/* The number of calls so far on all threads, with `more` added. It takes in those that were skipped, so that
 * a call has the same number with a trace and without. */
uint64_t threads_count_calls(unsigned more);

/* As the child of a fork starts: numbers calls from 1 again, and sends each thread to thread_start. */
void threads_restart(void);
