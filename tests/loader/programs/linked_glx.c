/* Calls GL and GLX through the linker. */
#include "tests/loader/window.h"

int main(void)
{
    TestWindow window = window_open(true);
    glCopyTexImage2D(FAULTY_COPY);
    glXSwapBuffers(window.display, window.window);
    glFlush();
    return 0;
}
