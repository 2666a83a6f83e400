/* Starts GL on the thread that its argument names, makes it fatal to open a file, and then calls GL from a
 * new library and a new thread. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/loader/scene.h"
#include "tests/support/seccomp.h"

static Headless headless;
static sem_t confined, finished;

static void *start(void *unused)
{
    headless = headless_start((HeadlessOptions){0});
    void (*point_size)(float) = find_symbol(open_library("libpoint_sizer.so"), "point_size");
    forbid(SYS_openat);
    point_size(2);
    require(eglMakeCurrent(headless.display, NULL, NULL, NULL));
    sem_post(&confined);
    sem_wait(&finished);
    return unused;
}

static void *go_on(void *unused)
{
    sem_wait(&confined);
    require(eglMakeCurrent(headless.display, headless.surface, headless.surface, headless.context));
    GLfloat size = 0;
    glGetFloatv(GL_POINT_SIZE, &size);
    glCopyTexImage2D(FAULTY_COPY);
    printf("size %g, error %#x\n", size, glGetError());
    fflush(stdout);
    require(eglMakeCurrent(headless.display, NULL, NULL, NULL));
    sem_post(&finished);
    return unused;
}

int main(int count, char **arguments)
{
    bool main_starts = count > 1 && *arguments[1] == 'm';
    sem_init(&confined, 0, 0);
    sem_init(&finished, 0, 0);
    pthread_t other;
    require(pthread_create(&other, NULL, main_starts ? go_on : start, NULL) == 0);
    (main_starts ? start : go_on)(NULL);
    pthread_join(other, NULL);
    _exit(0); /* the driver's own handlers may open files */
}
