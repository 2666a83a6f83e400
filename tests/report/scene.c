/* Three frames for the report: a 64x64 surface, red below and blue above, and copies from it. Its argument is
 * both a texture's label and a line in a shader that does not compile. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdlib.h>

#include "tests/support/headless.h"

static void paint(void)
{
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 64, 32);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

static void compile(const char *line)
{
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(shader, 2, (const char *[]){"void main() {}\n", line}, NULL);
    glCompileShader(shader);
}

int main(int argc, char **argv)
{
    const char *text = argc > 1 ? argv[1] : "bloom";
    Headless headless = headless_start((HeadlessOptions){.width = 64, .height = 64});
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glObjectLabel(GL_TEXTURE, texture, -1, text);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 32, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    compile(text);
    for (int frame = 0; frame < 3; frame++) {
        paint();
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 48, 8, 32, 16);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 0, 40, 8, 8);
        eglSwapBuffers(headless.display, headless.surface);
    }
    glEnd();
    headless_stop(&headless);
    return EXIT_SUCCESS;
}
