/* A system in which all that may block does: each call that the layer makes to the driver, the X server, the
 * kernel or a file returns only once another thread has made a GL call. So the program hangs if the layer
 * makes one under its lock. At exit it prints the functions that waited. */
#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "tests/loader/scene.h"

void *glXGetCurrentContext(void);

static sem_t asked, answered;
static _Thread_local bool is_main, is_waiting;
static char waited[1024];

static void *answer(void *unused)
{
    for (;;) {
        glXGetCurrentContext();
        sem_post(&answered);
        sem_wait(&asked);
    }
    return unused;
}

/* The program's first GL call starts the layer, for which the others wait. */
static __attribute__((constructor)) void start(void)
{
    pthread_t thread;
    sem_init(&asked, 0, 0);
    sem_init(&answered, 0, 0);
    pthread_create(&thread, NULL, answer, NULL);
    sem_wait(&answered);
    is_main = true;
}

static __attribute__((destructor)) void print_waited(void)
{
    fprintf(stderr, "waited:%s\n", waited);
}

static void wait_for_gl(const char *name, const void *caller)
{
    if (!is_main || is_waiting || !is_in_layer(caller))
        return;
    is_waiting = true;
    sem_post(&asked);
    sem_wait(&answered);
    is_waiting = false;
    size_t length = strlen(waited);
    if (!strstr(waited, name))
        snprintf(waited + length, sizeof waited - length, " %s", name);
}

/* Functions with integers and pointers for arguments, which can all be passed on alike. */
typedef intptr_t Function(intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t);

// clang-format off
#define NEEDY_FUNCTIONS(X)                                                                                   \
    X(write) X(open64) X(recv) X(madvise) X(backtrace) X(xcb_get_geometry_reply) X(xcb_query_font_reply)     \
    X(glXMakeCurrent) X(eglMakeCurrent) X(eglQuerySurface) X(glGetError) X(glGetIntegerv)                    \
    X(glCheckFramebufferStatus) X(glGetProgramiv) X(glGetBufferSubData) X(glGetTexLevelParameteriv)
// clang-format on

#define DEFINE(name)                                                                                         \
    static intptr_t needy_##name(intptr_t a, intptr_t b, intptr_t c, intptr_t d, intptr_t e, intptr_t f)     \
    {                                                                                                        \
        wait_for_gl(#name, __builtin_return_address(0));                                                     \
        return ((Function *)find_symbol(RTLD_NEXT, #name))(a, b, c, d, e, f);                                \
    }                                                                                                        \
    Function exported_##name __asm__(#name) __attribute__((alias("needy_" #name)));
NEEDY_FUNCTIONS(DEFINE)

void *glXGetProcAddressARB(const char *wanted)
{
#define MATCH(name)                                                                                          \
    if (strcmp(wanted, #name) == 0)                                                                          \
        return (void *)needy_##name;
    NEEDY_FUNCTIONS(MATCH)
    return ((void *(*)(const char *))find_symbol(RTLD_NEXT, "glXGetProcAddressARB"))(wanted);
}
