/* Draws three frames with no swap, and makes a mistake in the fourth. */
#include "tests/loader/window.h"

int main(void)
{
    window_open(false);
    for (int frame = 0; frame < 3; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glFlush();
    }
    glCopyTexImage2D(FAULTY_COPY);
    return 0;
}
