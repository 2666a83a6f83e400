/* Fails to destroy its context, its surface and its display, and goes on using them. */
#include "tests/loader/scene.h"

int main(void)
{
    Headless gl = headless_start((HeadlessOptions){.core = true});
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    require(eglMakeCurrent(gl.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    require(!eglDestroyContext(EGL_NO_DISPLAY, gl.context) && eglGetError() == EGL_BAD_DISPLAY);
    require(!eglDestroySurface(EGL_NO_DISPLAY, gl.surface) && !eglTerminate(EGL_NO_DISPLAY));
    require(eglMakeCurrent(gl.display, gl.surface, gl.surface, gl.context));
    glBindTexture(GL_TEXTURE_2D, texture);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4);
    require(glGetError() == GL_NO_ERROR);
    headless_stop(&gl);
    return 0;
}
