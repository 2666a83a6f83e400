#include "shim/runtime/forks.h"

#include <string.h>
#include <sys/mman.h>

Uninherited uninherited;

static void wipe(void)
{
    if (uninherited.lock || uninherited.start != PTHREAD_ONCE_INIT)
        memset(&uninherited, 0, sizeof uninherited);
}

void forks_prepare(void)
{
    /* The handler is for kernels before 4.14, and for emulators that take the advice and do nothing. */
    madvise(&uninherited, sizeof uninherited, MADV_WIPEONFORK);
    pthread_atfork(NULL, NULL, wipe);
}
