#include "shim/lock.h"

#include <linux/membarrier.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "findings/launch.h"

_Thread_local bool lock_came_first;
_Thread_local LockHold lock_hold;
atomic_bool lock_is_shared, lock_first_is_inside;

static pthread_mutex_t mutex = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
static bool has_first;

static void pause_for(long microseconds)
{
    struct timespec left = {.tv_nsec = microseconds * 1000};
    while (nanosleep(&left, &left) != 0 && left.tv_nsec > 0)
        continue;
}

/* Makes every thread's earlier stores visible. Where the kernel refuses, a long pause does it in practice. */
static void fence_all_threads(void)
{
    /* Chromium starts a second GL thread under a seccomp filter that kills for membarrier. */
    if (has_confined_itself() ||
        syscall(SYS_membarrier, MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED, 0, 0) != 0 ||
        syscall(SYS_membarrier, MEMBARRIER_CMD_PRIVATE_EXPEDITED, 0, 0) != 0)
        pause_for(10000);
}

void lock_acquire_shared(void)
{
    lock_hold = LOCK_HELD_SHARED;
    pthread_mutex_lock(&mutex);
    if (!has_first) {
        has_first = lock_came_first = true;
    } else if (!atomic_load_explicit(&lock_is_shared, memory_order_relaxed)) {
        lock_is_shared = true;
        fence_all_threads();
        while (lock_first_is_inside)
            pause_for(50);
    }
}

void lock_release_shared(void)
{
    pthread_mutex_unlock(&mutex);
}

void lock_reset(void)
{
    mutex = (pthread_mutex_t)PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
    has_first = lock_came_first = false;
    lock_is_shared = false;
    lock_first_is_inside = false;
    lock_hold = LOCK_NOT_HELD;
}
