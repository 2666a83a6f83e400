/* The shim's one lock. Nothing that can block or take another's lock is done under it: no call to the driver,
 * the window system or the loader, and no I/O. A thread steps out for those. The exceptions are malloc, and
 * waiting for glvet's own trace writer.
 *
 * It is held so briefly that those who wait can poll, which spares its holder a second atomic instruction. */
#pragma once

#include "shim/runtime/forks.h"
#include "shim/runtime/stopping.h"

#pragma GCC visibility push(hidden)

typedef enum LockHold { LOCK_NOT_HELD, LOCK_STEPPED_OUT, LOCK_HELD } LockHold;

extern _Thread_local LockHold lock_hold;

/* More than 1, for the holder, in the child of a fork that found another thread holding it. */
extern int lock_holders;

void lock_await(void);

/* For work outside the lock that one thread does at a time: steps out until the flag is clear, and sets it.
 */
void lock_take_turn(bool *is_taken);

/* Between these two, other threads change what they like. Records that this thread holds a count on stay. */
void lock_step_out(void);
void lock_step_in(void);

/* Lets go of the lock, wherever the thread stands with it. */
void lock_abandon(void);

#pragma GCC visibility pop

static inline void lock_release(void)
{
    lock_holders--;
    atomic_store_explicit(&uninherited.lock, 0, memory_order_release);
    atomic_signal_fence(memory_order_seq_cst);
    lock_hold = LOCK_NOT_HELD;
}

/* False once the layer has stopped, since what the lock guards may then be half changed. */
static inline bool lock_try_acquire(void)
{
    lock_hold = LOCK_HELD;
    while (atomic_exchange(&uninherited.lock, 1))
        lock_await();
    lock_holders++;
    if (!has_stopped())
        return true;
    lock_release();
    return false;
}

/* For a step that is `guarded`. */
static inline void lock_acquire(void)
{
    if (!lock_try_acquire())
        stop_following(NULL);
}

static inline bool lock_is_held(void)
{
    return lock_hold == LOCK_HELD;
}

/* Whether the thread is in the midst of the shim's work, as a signal handler or a callback may find it. */
static inline bool lock_is_mine(void)
{
    return lock_hold != LOCK_NOT_HELD;
}
