/* Prints each debug message, from a callback that calls GL, and once leaves that by longjmp. */
#include <setjmp.h>
#include <stdio.h>

#include "tests/loader/scene.h"

static jmp_buf escape;

static void print_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                          const GLchar *message, const void *user)
{
    (void)type, (void)id, (void)severity, (void)length;
    printf("%s: %s (%d)\n", (const char *)user, message, glIsTexture(1));
    if (source == GL_DEBUG_SOURCE_APPLICATION)
        longjmp(escape, 1);
}

int main(void)
{
    headless_start((HeadlessOptions){.core = true});
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    glDebugMessageCallback(print_message, "callback");

    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 16, 16, 0);
    glLinkProgram(glCreateProgram());
    if (!setjmp(escape))
        glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, 1, GL_DEBUG_SEVERITY_HIGH, -1,
                             "leave");
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glCopyTexImage2D(FAULTY_COPY);
    return 0;
}
