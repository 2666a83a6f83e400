/* Threads that share objects make contexts current, draw, make mistakes, swap, fork, load libraries, and call
 * GL while they hold Xlib's lock, the loader's or stdio's. */
#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/loader/window.h"

enum { THREADS = 4, GENERATIONS = 2, ROUNDS = 60, SIZE = 16 };

static TestWindow first;

static void draw(int round)
{
    static const GLubyte pixels[SIZE][SIZE][4];
    static const GLfloat corners[] = {0, 0, 1, 0, 0, 1};
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, SIZE, SIZE);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glColor3fv(corners);
    glDeleteTextures(1, &texture);
    if (round % 8 == 0) {
        glCopyTexImage2D(FAULTY_COPY);
        require(glGetError() == GL_INVALID_VALUE);
    }
}

static int call_under_loader_lock(struct dl_phdr_info *module, size_t size, void *unused)
{
    (void)module, (void)size, (void)unused;
    glBindTexture(GL_TEXTURE_2D, 0);
    return 1;
}

static void call_under_locks(Display *display)
{
    XLockDisplay(display);
    XNoOp(display);
    glBindTexture(GL_TEXTURE_2D, 0);
    XUnlockDisplay(display);
    flockfile(stdout);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    funlockfile(stdout);
    fflush(NULL);
    dl_iterate_phdr(call_under_loader_lock, NULL);
}

static void fork_and_load(void)
{
    pid_t child = fork();
    if (!child)
        _exit(dlsym(RTLD_DEFAULT, "puts") ? EXIT_SUCCESS : EXIT_FAILURE);
    int status = 0;
    require(waitpid(child, &status, 0) == child && status == 0);
    dlclose(open_library("libfake_driver_a.so"));
}

static void *work(void *unused)
{
    TestWindow own = window_open_beside(&first);
    for (int round = 0; round < ROUNDS; round++) {
        draw(round);
        glXSwapBuffers(own.display, own.window);
        call_under_locks(own.display);
        glXMakeCurrent(own.display, None, NULL);
        if (round % 4 == 0)
            fork_and_load();
        require(glXMakeCurrent(own.display, own.window, own.context));
    }
    glXMakeCurrent(own.display, None, NULL);
    glXDestroyContext(own.display, own.context);
    return unused;
}

int main(void)
{
    XInitThreads();
    first = window_open(true);
    for (int generation = 0; generation < GENERATIONS; generation++) {
        pthread_t threads[THREADS];
        for (int i = 0; i < THREADS; i++)
            pthread_create(&threads[i], NULL, work, NULL);
        for (int i = 0; i < THREADS; i++)
            pthread_join(threads[i], NULL);
    }
    puts("finished");
    return 0;
}
