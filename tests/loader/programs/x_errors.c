/* Counts X errors while the layer measures a window that is gone. */
#include <stdio.h>

#include "tests/loader/window.h"

static int errors;

static int count_error(Display *display, XErrorEvent *event)
{
    (void)display, (void)event;
    errors++;
    return 0;
}

int main(void)
{
    TestWindow window = window_open(true);
    XSetErrorHandler(count_error);
    glClear(GL_COLOR_BUFFER_BIT);
    XDestroyWindow(window.display, window.window);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 128, 128, 0);
    XSync(window.display, False);
    printf("%d X errors\n", errors);
    return 0;
}
