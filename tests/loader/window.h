/* A 64x48 X window with a GLX context. The server frees it when the program ends. */
#pragma once

#include "tests/loader/scene.h"

#include <GL/glx.h>

typedef struct TestWindow {
    Display *display;
    XVisualInfo *visual;
    Window window;
    GLXContext context;
} TestWindow;

/* Leaves the context current. */
TestWindow window_open(bool double_buffered);

/* The same on another window's display, sharing its objects. */
TestWindow window_open_beside(const TestWindow *other);
