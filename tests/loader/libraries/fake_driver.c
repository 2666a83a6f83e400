/* A driver of two functions, which says what it is given. Built once for each DRIVER_NAME. */
#include <GL/gl.h>
#include <stdio.h>

void glClear(GLbitfield mask)
{
    printf("%s clears %u\n", DRIVER_NAME, mask);
}

/* With more arguments than there are registers, of both kinds. */
void glMap2d(GLenum target, GLdouble u1, GLdouble u2, GLint ustride, GLint uorder, GLdouble v1, GLdouble v2,
             GLint vstride, GLint vorder, const GLdouble *points)
{
    printf("%u %g %g %d %d %g %g %d %d %g\n", target, u1, u2, ustride, uorder, v1, v2, vstride, vorder,
           *points);
}
