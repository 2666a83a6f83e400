/* Stands in front of the driver, and can say that no compile or link has finished yet. */
#include <EGL/egl.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

bool driver_is_busy;

static __eglMustCastToProperFunctionPointerType real_function(const char *name)
{
    return ((PFNEGLGETPROCADDRESSPROC)dlsym(RTLD_NEXT, "eglGetProcAddress"))(name);
}

static void answer(const char *function, GLuint object, GLenum pname, GLint *params)
{
    if (driver_is_busy && pname == GL_COMPLETION_STATUS_KHR)
        *params = GL_FALSE;
    else
        ((PFNGLGETSHADERIVPROC)real_function(function))(object, pname, params);
}

static void get_shader(GLuint shader, GLenum pname, GLint *params)
{
    answer("glGetShaderiv", shader, pname, params);
}

static void get_program(GLuint program, GLenum pname, GLint *params)
{
    answer("glGetProgramiv", program, pname, params);
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname)
{
    if (strcmp(procname, "glGetShaderiv") == 0)
        return (__eglMustCastToProperFunctionPointerType)get_shader;
    if (strcmp(procname, "glGetProgramiv") == 0)
        return (__eglMustCastToProperFunctionPointerType)get_program;
    return real_function(procname);
}

/* The layer takes the library that has this function for the driver. */
EGLBoolean eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx)
{
    return ((PFNEGLMAKECURRENTPROC)dlsym(RTLD_NEXT, "eglMakeCurrent"))(dpy, draw, read, ctx);
}
