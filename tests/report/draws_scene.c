/* Two frames for the report's draws, on a blue 64x64 surface: a red texture on the left half, a culled quad,
 * a green shader on the top right quarter, and a yellow list below that. Its argument is a comment in the
 * shader.
 */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdlib.h>

#include "tests/support/headless.h"

static GLuint build_program(const char *comment)
{
    const char *strings[] = {"uniform vec4 tint;\nvoid main() { gl_FragColor = tint; }\n// ", comment};
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    glShaderSource(shader, 2, strings, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    return program;
}

static void draw_frame(GLuint program, GLuint list)
{
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 1, 1);
    glEnable(GL_TEXTURE_2D);
    glBegin(GL_QUADS);
    glVertex2f(-1, -1);
    glVertex2f(0, -1);
    glVertex2f(0, 1);
    glVertex2f(-1, 1);
    glEnd();
    glDisable(GL_TEXTURE_2D);

    glEnable(GL_CULL_FACE);
    glRectf(1, -1, 0, 1);
    glDisable(GL_CULL_FACE);

    glUseProgram(program);
    glUniform4f(glGetUniformLocation(program, "tint"), 0, 1, 0, 1);
    glRectf(0, 0, 1, 1);
    glUseProgram(0);

    glCallList(list);
}

int main(int argc, char **argv)
{
    Headless headless = headless_start((HeadlessOptions){.width = 64, .height = 64});
    GLuint program = build_program(argc > 1 ? argv[1] : "");
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, (const GLubyte[4]){255});
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glColor3f(1, 1, 0);
    glRectf(0, -1, 1, -0.5F);
    glEndList();
    glClearColor(0, 0, 1, 1);
    for (int frame = 0; frame < 2; frame++) {
        draw_frame(program, list);
        eglSwapBuffers(headless.display, headless.surface);
    }
    headless_stop(&headless);
    return EXIT_SUCCESS;
}
