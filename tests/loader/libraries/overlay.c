/* A layer that draws at each swap, and makes a mistake. With OVERLAY_FINDS_EARLY set, it finds the real swap
 * in libGL at start-up, rather than with RTLD_NEXT. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/loader/window.h"

static void (*next_swap)(Display *, GLXDrawable);

static __attribute__((constructor)) void start(void)
{
    if (getenv("OVERLAY_FINDS_EARLY"))
        next_swap = find_symbol(open_library("libGL.so.1"), "glXSwapBuffers");
}

void glXSwapBuffers(Display *dpy, GLXDrawable drawable)
{
    if (!next_swap)
        next_swap = dlsym(RTLD_NEXT, "glXSwapBuffers");
    printf("overlay finds error %#x\n", glGetError());
    glLineWidth(-1);
    next_swap(dpy, drawable);
}
