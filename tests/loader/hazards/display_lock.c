/* One thread switches contexts and swaps, while another makes its GL calls with the display locked, as AWT
 * does. */
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "tests/loader/window.h"

enum { ROUNDS = 500 };

static TestWindow first;

static void *draw_under_display_lock(void *unused)
{
    TestWindow own = window_open_beside(&first);
    for (int i = 0; i < ROUNDS; i++) {
        XLockDisplay(own.display);
        XNoOp(own.display);
        usleep(100);
        glBindTexture(GL_TEXTURE_2D, 1);
        XUnlockDisplay(own.display);
    }
    glXMakeCurrent(own.display, None, NULL);
    return unused;
}

int main(void)
{
    XInitThreads();
    first = window_open(true);
    pthread_t thread;
    pthread_create(&thread, NULL, draw_under_display_lock, NULL);
    for (int i = 0; i < ROUNDS; i++) {
        glXMakeCurrent(first.display, None, NULL);
        glXMakeCurrent(first.display, first.window, first.context);
        glClear(GL_COLOR_BUFFER_BIT);
        glXSwapBuffers(first.display, first.window);
    }
    pthread_join(thread, NULL);
    puts("finished");
    return 0;
}
