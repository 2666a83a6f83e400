#include "tests/loader/window.h"

static TestWindow open_on(Display *display, bool double_buffered, GLXContext share)
{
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
    GLXContext context = glXCreateContext(display, visual, share, True);
    require(glXMakeCurrent(display, window, context));
    return (TestWindow){display, visual, window, context};
}

TestWindow window_open(bool double_buffered)
{
    return open_on(XOpenDisplay(NULL), double_buffered, NULL);
}

TestWindow window_open_beside(const TestWindow *other)
{
    return open_on(other->display, true, other->context);
}
