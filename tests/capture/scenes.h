/* A test program that is a table of scenes, of which its argument names one. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "tests/support/headless.h"

typedef struct Scene {
    const char *name;
    void (*play)(void);
    HeadlessOptions context;
} Scene;

/* The table ends with an empty row. */
static inline int play_scene(const Scene *scenes, int argc, char **argv)
{
    for (const Scene *scene = scenes; argc == 2 && scene->name; scene++) {
        if (strcmp(scene->name, argv[1]) == 0) {
            headless_start(scene->context);
            scene->play();
            glFinish();
            puts("done");
            return 0;
        }
    }
    fputs("no such scene\n", stderr);
    return 2;
}

enum { LARGEST_PAGE = 65536 };

/* `size` bytes, followed by a page with this protection. */
static inline char *before_page(size_t size, int protection)
{
    size_t room = (size + LARGEST_PAGE - 1) / LARGEST_PAGE * LARGEST_PAGE;
    char *start = mmap(NULL, room + LARGEST_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(start + room, LARGEST_PAGE, protection);
    return start + room - size;
}

static inline GLuint bind_new_buffer(GLenum target)
{
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    return buffer;
}
