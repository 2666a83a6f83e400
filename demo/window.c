#include "window.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>
#include <stdlib.h>

static EGLDisplay display;
static EGLSurface surface;

void open_window(int width, int height)
{
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                                    EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) &&
        eglChooseConfig(display, wanted, &config, 1, &count) && count) {
        surface = eglCreatePbufferSurface(display, config, size);
        if (eglMakeCurrent(display, surface, surface,
                           eglCreateContext(display, config, EGL_NO_CONTEXT, NULL)))
            return;
    }
    fprintf(stderr, "no OpenGL context (EGL error 0x%x)\n", eglGetError());
    exit(EXIT_FAILURE);
}

void swap_buffers(void)
{
    eglSwapBuffers(display, surface);
}
