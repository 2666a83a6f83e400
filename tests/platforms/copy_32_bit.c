/* A program that the tests build for i386, where arguments of every width pass on the stack. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>
#include <stddef.h>

#include "tests/support/headless.h"

int main(void)
{
    headless_start((HeadlessOptions){0});
    glTranslated(0.1, -2, 3);
    glColor4f(0.5F, 0.25F, 1, 0);
    glColor3b(-1, 2, -3);
    glClientWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), GL_SYNC_FLUSH_COMMANDS_BIT, 5000000000);
    __typeof__(glCopyTexImage2D) *copy = dlsym(dlopen("libGL.so.1", RTLD_LAZY), "glCopyTexImage2D");
    if (copy)
        copy(GL_TEXTURE_2D, -1, GL_RGB, 0, 0, 16, 16, 0);
    /* From here, RTLD_NEXT is the layer's dlsym only if that keeps its caller. */
    return glGetError() != GL_INVALID_VALUE || dlsym(RTLD_NEXT, "dlsym") != (void *)dlsym;
}
