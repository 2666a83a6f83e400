#include "shim/egl.h"

#include "shim/modules.h"

void egl_keep_error(void)
{
    Thread *thread = this_thread;
    if (thread->kept_egl_error)
        return;
    PFNEGLGETERRORPROC get_error = symbol_beside(thread->egl_library, "eglGetError");
    if (get_error)
        thread->kept_egl_error = get_error();
}

EGLint egl_surface_value(const Binding *binding, uintptr_t surface, EGLint attribute, EGLint otherwise)
{
    PFNEGLQUERYSURFACEPROC query = symbol_beside(binding->library, "eglQuerySurface");
    EGLint value = otherwise;
    egl_keep_error();
    return query && query((EGLDisplay)binding->display, (EGLSurface)surface, attribute, &value) ? value
                                                                                                : otherwise;
}

Binding egl_current(void)
{
    PFNEGLGETCURRENTCONTEXTPROC context = symbol_beside(this_thread->egl_library, "eglGetCurrentContext");
    if (!context)
        return (Binding){0};
    egl_keep_error();
    Binding binding = {.system = SYSTEM_EGL, .library = context, .context = (uintptr_t)context()};
    PFNEGLGETCURRENTDISPLAYPROC display = symbol_beside(context, "eglGetCurrentDisplay");
    PFNEGLGETCURRENTSURFACEPROC surface = symbol_beside(context, "eglGetCurrentSurface");
    if (binding.context && display && surface) {
        binding.display = (uintptr_t)display();
        binding.draw = (uintptr_t)surface(EGL_DRAW);
        binding.read = (uintptr_t)surface(EGL_READ);
    }
    return binding;
}
