/* What the child of a fork must not inherit. The kernel zeroes it, so this holds for _Fork and a bare clone
 * too, and the layer has nothing to do while a program forks. */
#pragma once

#include <pthread.h>
#include <stdalign.h>

#include "shim/runtime/routes.h"

#if defined __x86_64__ || defined __i386__
enum { LARGEST_PAGE = 4096 };
#else
enum { LARGEST_PAGE = 65536 };
#endif

typedef struct Uninherited {
    /* For the routes whose calls the shim itself does not act on, once each has been taken. */
    alignas(LARGEST_PAGE) _Atomic(DriverFunction) shortcuts[ROUTE_COUNT];

    atomic_int lock;
    pthread_once_t start;
    _Atomic pid_t started_in; /* the child of a vfork shares this memory, and is another process */
    atomic_bool recording;
    pthread_once_t watching_start;
    atomic_bool watches_pages; /* the files for that are those of one process's memory */
} Uninherited;

extern __attribute__((visibility("hidden"))) Uninherited uninherited;

/* Before any of it is needed in a child. */
void forks_prepare(void);
