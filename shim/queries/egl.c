#include "shim/queries/egl.h"

#include "shim/runtime/modules.h"

_Thread_local EglThread egl_thread;

void egl_keep_error(void)
{
    if (egl_thread.kept_error)
        return;
    PFNEGLGETERRORPROC get_error = symbol_recall(egl_thread.library, "eglGetError");
    if (get_error)
        egl_thread.kept_error = get_error();
}

EGLint egl_surface_value(const Binding *binding, uintptr_t surface, EGLint attribute, EGLint otherwise)
{
    PFNEGLQUERYSURFACEPROC query = symbol_recall(binding->library, "eglQuerySurface");
    EGLint value = otherwise;
    egl_keep_error();
    return query && query((EGLDisplay)binding->display, (EGLSurface)surface, attribute, &value) ? value
                                                                                                : otherwise;
}

Binding egl_current(void)
{
    PFNEGLGETCURRENTCONTEXTPROC context = symbol_recall(egl_thread.library, "eglGetCurrentContext");
    if (!context)
        return (Binding){0};
    egl_keep_error();
    Binding binding = {.system = SYSTEM_EGL, .library = context, .context = (uintptr_t)context()};
    PFNEGLGETCURRENTDISPLAYPROC display = symbol_recall(context, "eglGetCurrentDisplay");
    PFNEGLGETCURRENTSURFACEPROC surface = symbol_recall(context, "eglGetCurrentSurface");
    if (binding.context && display && surface) {
        binding.display = (uintptr_t)display();
        binding.draw = (uintptr_t)surface(EGL_DRAW);
        binding.read = (uintptr_t)surface(EGL_READ);
    }
    return binding;
}
