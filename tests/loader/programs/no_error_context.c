/* Uses a context that reports no errors. */
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "tests/loader/scene.h"

int main(void)
{
    Headless headless = headless_start((HeadlessOptions){0});
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE,
                                 EGL_NONE};
    EGLContext context = eglCreateContext(headless.display, headless.config, EGL_NO_CONTEXT, attributes);
    require(eglMakeCurrent(headless.display, headless.surface, headless.surface, context));
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 16, 16, 2);
    require(glGetError() == GL_NO_ERROR);
    return 0;
}
