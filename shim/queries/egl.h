/* The shim's own EGL queries, made without the lock. Every EGL call overwrites the thread's error, so these
 * keep it for the program.
 */
#pragma once

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "shim/queries/binding.h"

/* Of the calling thread. */
typedef struct EglThread {
    const void *library; /* an address in the EGL library that it last called, or null */
    EGLint kept_error;   /* what the shim's own queries have overwritten, or 0 */
} EglThread;

extern __attribute__((visibility("hidden"))) _Thread_local EglThread egl_thread;

/* Before any EGL call of the shim's. */
void egl_keep_error(void);

/* eglQuerySurface, or `otherwise`. */
EGLint egl_surface_value(const Binding *binding, uintptr_t surface, EGLint attribute, EGLint otherwise);

/* What is current on this thread. The context is 0 when nothing is. */
Binding egl_current(void);
