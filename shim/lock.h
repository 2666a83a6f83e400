/* The shim's one lock, which is never held across a forwarded call. Most programs make every GL call on one
 * thread, so the first thread to come takes it with no atomic instruction until a second one has come. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

#pragma GCC visibility push(hidden)

typedef enum LockHold { LOCK_NOT_HELD, LOCK_HELD_ALONE, LOCK_HELD_SHARED } LockHold;

extern _Thread_local bool lock_came_first;
extern _Thread_local LockHold lock_hold;
extern atomic_bool lock_is_shared, lock_first_is_inside;

void lock_acquire_shared(void);
void lock_release_shared(void);

/* In the child of a fork, where only the calling thread lives on. */
void lock_reset(void);

#pragma GCC visibility pop

static inline void lock_acquire(void)
{
    if (lock_came_first) {
        lock_hold = LOCK_HELD_ALONE;
        atomic_store_explicit(&lock_first_is_inside, true, memory_order_relaxed);
        atomic_signal_fence(memory_order_seq_cst); /* the second thread supplies the processor's fence */
        if (!atomic_load_explicit(&lock_is_shared, memory_order_acquire))
            return;
        atomic_store_explicit(&lock_first_is_inside, false, memory_order_release);
        lock_came_first = false;
    }
    lock_acquire_shared();
}

static inline void lock_release(void)
{
    if (lock_hold == LOCK_HELD_ALONE)
        atomic_store_explicit(&lock_first_is_inside, false, memory_order_release);
    else
        lock_release_shared();
    lock_hold = LOCK_NOT_HELD;
}

/* For code that a signal handler may run. */
static inline bool lock_is_mine(void)
{
    return lock_hold != LOCK_NOT_HELD;
}
