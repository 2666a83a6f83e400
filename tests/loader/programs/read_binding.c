/* Has a draw framebuffer judged while another is bound for reading, on ES 2 with an extension. */
#include <stdio.h>

#include "tests/loader/scene.h"

static GLuint filled_framebuffer(float red, float green)
{
    GLuint framebuffer = 0, renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA4, 8, 8);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glClearColor(red, green, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    return framebuffer;
}

int main(void)
{
    headless_start((HeadlessOptions){.es = true, .major = 2});
    GLuint red = filled_framebuffer(1, 0);
    filled_framebuffer(0, 1);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, red);
    GLubyte pixel[4] = {0};
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%d %d %d\n", pixel[0], pixel[1], glGetError());
    return 0;
}
