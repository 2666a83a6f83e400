/* Finds GL through libepoxy, which probes the process with dlopen and dlsym. */
#include <epoxy/gl.h>

#include "tests/support/headless.h"

int main(void)
{
    headless_start((HeadlessOptions){0});
    glCopyTexImage2D(GL_TEXTURE_2D, -1, GL_RGB, 0, 0, 16, 16, 0);
    return glGetError() != GL_INVALID_VALUE;
}
