/* Opened with RTLD_DEEPBIND, its calls go past the layer. */
#include <GL/gl.h>

void point_size(float size)
{
    glPointSize(size);
}
