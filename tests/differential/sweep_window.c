/* The window-system half of sweep.py, which loads it with ctypes. */
#include <stdlib.h>

#include "tests/support/headless.h"

#define EXPORT __attribute__((visibility("default")))

EXPORT __eglMustCastToProperFunctionPointerType sweep_function(const char *name)
{
    return eglGetProcAddress(name);
}

/* Replaces the current context and its surface. `sizes` are red, green, blue, alpha, depth, stencil and
 * samples. */
EXPORT void sweep_window(int es, int core, int major, int size, int srgb, const int sizes[7])
{
    static Headless current;
    /* Mesa 25.0 crashes when it destroys a context of the driver that draws nothing. */
    if (current.context && !getenv("GALLIUM_NOOP"))
        headless_stop(&current);
    const EGLint config[] = {EGL_RED_SIZE,     sizes[0],       EGL_GREEN_SIZE, sizes[1],       EGL_BLUE_SIZE,
                             sizes[2],         EGL_ALPHA_SIZE, sizes[3],       EGL_DEPTH_SIZE, sizes[4],
                             EGL_STENCIL_SIZE, sizes[5],       EGL_SAMPLES,    sizes[6],       EGL_NONE};
    current = headless_start(
        (HeadlessOptions){es, core, major, .width = size, .height = size, .config = config, .srgb = srgb});
}
