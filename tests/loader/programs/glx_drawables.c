/* Makes each kind of GLX 1.3 drawable current, and reads from another than it draws to. */
#include "tests/loader/window.h"

int main(void)
{
    TestWindow plain = window_open(true);
    Display *display = plain.display;
    int wanted[] = {GLX_FBCONFIG_ID, 0, None}, count = 0;
    glXQueryContext(display, plain.context, GLX_FBCONFIG_ID, &wanted[1]);
    GLXFBConfig *configs = glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
    require(count > 0);
    GLXContext context = glXCreateNewContext(display, configs[0], GLX_RGBA_TYPE, plain.context, True);

    Window child = XCreateSimpleWindow(display, plain.window, 0, 0, 10, 11, 0, 0, 0);
    GLXWindow window = glXCreateWindow(display, configs[0], child, NULL);
    const int size[] = {GLX_PBUFFER_WIDTH, 20, GLX_PBUFFER_HEIGHT, 21, None};
    GLXPbuffer pbuffer = glXCreatePbuffer(display, configs[0], size);
    Pixmap x_pixmap = XCreatePixmap(display, plain.window, 30, 31, plain.visual->depth);
    GLXPixmap pixmap = glXCreatePixmap(display, configs[0], x_pixmap, NULL);

    require(glXMakeContextCurrent(display, window, pbuffer, context));
    glXDestroyContext(display, context);
    glFlush();
    require(glXMakeContextCurrent(display, pixmap, pixmap, plain.context));
    return 0;
}
