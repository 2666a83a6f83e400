#include "shim/egl.h"

void egl_keep_error(void)
{
    Thread *thread = this_thread;
    if (thread->kept_egl_error)
        return;
    PFNEGLGETERRORPROC get_error = thread_symbol(thread->egl_library, "eglGetError");
    if (get_error)
        thread->kept_egl_error = get_error();
}

EGLint egl_surface_value(const Binding *binding, uintptr_t surface, EGLint attribute, EGLint otherwise)
{
    PFNEGLQUERYSURFACEPROC query = thread_symbol(binding->library, "eglQuerySurface");
    EGLint value = otherwise;
    egl_keep_error();
    return query && query((EGLDisplay)binding->display, (EGLSurface)surface, attribute, &value) ? value
                                                                                                : otherwise;
}

Binding egl_current(void)
{
    PFNEGLGETCURRENTCONTEXTPROC context = thread_symbol(this_thread->egl_library, "eglGetCurrentContext");
    if (!context)
        return (Binding){0};
    egl_keep_error();
    Binding binding = {.system = SYSTEM_EGL, .library = context, .context = (uintptr_t)context()};
    PFNEGLGETCURRENTDISPLAYPROC display = thread_symbol(context, "eglGetCurrentDisplay");
    PFNEGLGETCURRENTSURFACEPROC surface = thread_symbol(context, "eglGetCurrentSurface");
    if (binding.context && display && surface) {
        binding.display = (uintptr_t)display();
        binding.draw = (uintptr_t)surface(EGL_DRAW);
        binding.read = (uintptr_t)surface(EGL_READ);
    }
    return binding;
}
