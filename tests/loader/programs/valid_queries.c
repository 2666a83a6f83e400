/* Gives the layer cause for each of its queries, on the kind of context that the argument names. */
#include <stdlib.h>
#include <string.h>

#include "tests/loader/scene.h"

static void link_program(const char *version)
{
    const char *vertex[] = {version, "attribute vec4 corner; uniform mat4 bones[3];"
                                     "void main() { gl_Position = bones[0] * bones[2] * corner; }"};
    const char *fragment[] = {version, "uniform sampler2D maps[2]; void main() { gl_FragColor = "
                                       "texture2D(maps[0], vec2(0)) + texture2D(maps[1], vec2(0)); }"};
    GLuint program = glCreateProgram();
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 2, i ? fragment : vertex, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
}

int main(int count, char **arguments)
{
    require(count == 2);
    bool es = strncmp(arguments[1], "es", 2) == 0, es1 = strcmp(arguments[1], "es1") == 0;
    headless_start((HeadlessOptions){.es = es, .major = es1, .core = strcmp(arguments[1], "core") == 0});
    unsigned char pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    if (!es1)
        link_program(es ? "#version 100\n" : "#version 110\n");
    require(glGetError() == GL_NO_ERROR);
    return 0;
}
