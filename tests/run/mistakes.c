/* Does what each of its arguments says, in order: makes GL mistakes, and treats its process as games do. */
#include <GL/gl.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/headless.h"

__attribute__((always_inline)) static inline void open_list(void)
{
    glNewList(0, GL_COMPILE); /* the inlined call */
}

__attribute__((noinline)) static void load_level(void)
{
    open_list(); /* where it is inlined */
}

__attribute__((noinline)) static void draw_sky(void)
{
    glEnd(); /* the plain call */
}

/* No index buffer is bound, so the driver takes the offset for an address. */
__attribute__((noinline)) static void draw_model(void)
{
    glVertexPointer(2, GL_FLOAT, 0, (const GLfloat[6]){0});
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, (const void *)64); /* the fatal draw */
}

static void take_all_descriptors(void)
{
    for (int descriptor = STDERR_FILENO + 1; descriptor < 1024; descriptor++)
        close(descriptor);
    for (int i = 0; i < 800; i++)
        open("saved_game", O_WRONLY | O_CREAT | O_APPEND, 0666);
}

static void call_library(const char *path)
{
    void *library = dlopen(path, RTLD_NOW);
    void (*mistake)(void) = NULL;
    if (!library)
        exit(EXIT_FAILURE);
    *(void **)&mistake = dlsym(library, "mistake");
    mistake();
    dlclose(library);
}

static void wait_for_signal(void)
{
    puts("waiting");
    fflush(stdout);
    pause();
}

static void act(const char *word, const Headless *headless)
{
    if (strcmp(word, "list") == 0)
        load_level(); /* in act */
    else if (strcmp(word, "end") == 0)
        draw_sky();
    else if (strcmp(word, "draw") == 0)
        draw_model();
    else if (strcmp(word, "swap") == 0)
        eglSwapBuffers(headless->display, headless->surface);
    else if (strcmp(word, "close") == 0)
        take_all_descriptors();
    else if (strcmp(word, "kill") == 0)
        raise(SIGKILL);
    else if (strcmp(word, "wait") == 0)
        wait_for_signal();
    else
        call_library(word);
}

int main(int argc, char **argv)
{
    Headless headless = headless_start((HeadlessOptions){.width = 16, .height = 16});
    for (int i = 1; i < argc; i++)
        act(argv[i], &headless);
    puts("done");
    return EXIT_SUCCESS;
}
