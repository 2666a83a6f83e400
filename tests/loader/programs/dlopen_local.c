/* Links no GL library, and finds each function with dlsym, as SDL and GLFW do. */
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "tests/loader/scene.h"

#define FIND(library, name) ((__typeof__(name) *)find_symbol(library, #name))

int main(void)
{
    void *egl = open_library("libEGL.so.1"), *gles = open_library("libGLESv2.so.2");
    EGLDisplay display = FIND(egl, eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    require(FIND(egl, eglInitialize)(display, NULL, NULL));
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    EGLContext context = FIND(egl, eglCreateContext)(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    require(FIND(egl, eglMakeCurrent)(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
    FIND(gles, glCopyTexImage2D)(FAULTY_COPY);
    return 0;
}
