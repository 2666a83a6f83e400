#include "shim/runtime/lock.h"

#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

_Thread_local LockHold lock_hold;
int lock_holders;

static _Thread_local int cancel_state;

/* In futex, which every sandbox allows, and which is no point of cancellation. */
static void nap_if_set(atomic_int *word)
{
    enum { NAP_NANOSECONDS = 50000 };
    int saved_errno = errno;
    syscall(SYS_futex, word, FUTEX_WAIT_PRIVATE, 1, &(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL, 0);
    errno = saved_errno;
}

void lock_take_turn(bool *is_taken)
{
    static atomic_int always = 1;
    while (*is_taken) {
        lock_step_out();
        nap_if_set(&always);
        lock_step_in();
    }
    *is_taken = true;
}

void lock_await(void)
{
    enum { SPINS = 2000 };
    for (int i = 0; i < SPINS; i++)
        if (!atomic_load_explicit(&uninherited.lock, memory_order_relaxed))
            return;
    nap_if_set(&uninherited.lock);
}

/* No GL call is a point of cancellation, and so the shim's reads and writes must not be. */
void lock_step_out(void)
{
    lock_release();
    lock_hold = LOCK_STEPPED_OUT;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
}

void lock_step_in(void)
{
    pthread_setcancelstate(cancel_state, NULL);
    lock_acquire();
}

void lock_abandon(void)
{
    if (lock_hold == LOCK_STEPPED_OUT)
        pthread_setcancelstate(cancel_state, NULL);
    if (lock_is_held())
        lock_release();
    lock_hold = LOCK_NOT_HELD;
}
