/* Draws into its own memory, with neither GLX nor EGL. */
#include "tests/loader/scene.h"

#include <GL/osmesa.h>

int main(void)
{
    static unsigned char pixels[32][32][4];
    require(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), pixels, GL_UNSIGNED_BYTE, 32, 32));
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 32, 32, 0);
    glCopyTexImage2D(FAULTY_COPY);
    glFinish();
    require(pixels[0][0][0] == 255 && glGetError() == GL_INVALID_VALUE);
    return 0;
}
