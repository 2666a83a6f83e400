#include "tests/loader/window.h"

TestWindow window_open(bool double_buffered)
{
    Display *display = XOpenDisplay(NULL);
    require(display);
    int wanted[] = {GLX_RGBA, GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 24, double_buffered ? GLX_DOUBLEBUFFER : None,
                    None};
    XVisualInfo *visual = glXChooseVisual(display, DefaultScreen(display), wanted);
    require(visual);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, 64, 48, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    require(glXMakeCurrent(display, window, context));
    return (TestWindow){display, visual, window, context};
}
