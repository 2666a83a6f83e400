/* Lets a program decide what happens while a thread is inside the driver. */
#include <dlfcn.h>

#include "tests/loader/scene.h"

void (*before_generating)(void), (*after_deleting)(void);

void glGenTextures(GLsizei n, GLuint *textures)
{
    if (before_generating)
        before_generating();
    ((__typeof__(&glGenTextures))dlsym(RTLD_NEXT, "glGenTextures"))(n, textures);
}

void glDeleteTextures(GLsizei n, const GLuint *textures)
{
    ((__typeof__(&glDeleteTextures))dlsym(RTLD_NEXT, "glDeleteTextures"))(n, textures);
    after_deleting();
}
