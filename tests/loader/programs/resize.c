/* Reads from a window that grows and then shrinks, with no GL call to say so. */
#include "tests/loader/window.h"

static void resize(const TestWindow *window, unsigned width, unsigned height)
{
    XResizeWindow(window->display, window->window, width, height);
    glXSwapBuffers(window->display, window->window);
    glClear(GL_COLOR_BUFFER_BIT);
}

int main(void)
{
    TestWindow window = window_open(true);
    resize(&window, 128, 128);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 128, 128, 0);
    resize(&window, 20, 30);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 64, 48);
    return 0;
}
