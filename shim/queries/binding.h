/* What a thread has current, in the window system's handles. */
#pragma once

#include <stdint.h>

typedef enum WindowSystem { SYSTEM_GLX, SYSTEM_EGL, SYSTEM_OTHER, SYSTEM_COUNT } WindowSystem;

typedef struct Binding {
    WindowSystem system;
    const void *library; /* an address in the library that provides the system */
    uintptr_t display, context, draw, read;
} Binding;
