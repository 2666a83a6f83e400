#include "tests/draw/reported/reported.h"

#include <stdlib.h>

const Mistake *const all_mistakes[] = {ordering_mistakes, waste_mistakes, state_mistakes, crashing_mistakes,
                                       NULL};

static void attach(GLuint program, GLenum type, const char *body)
{
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 2, (const char *[]){"#version 430\n", body}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static GLuint link_and_use(GLuint program)
{
    GLint linked = 0;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        abort();
    glUseProgram(program);
    return program;
}

GLuint use_stages(const char *vertex, const char *fragment)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex);
    attach(program, GL_FRAGMENT_SHADER, fragment);
    return link_and_use(program);
}

GLuint use_compute(const char *source)
{
    GLuint program = glCreateProgram();
    attach(program, GL_COMPUTE_SHADER, source);
    return link_and_use(program);
}

GLuint new_buffer(GLenum target, GLsizeiptr size)
{
    static const char zeros[1024];
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, zeros, GL_DYNAMIC_DRAW);
    return buffer;
}

GLuint new_storage(GLenum format)
{
    GLuint texture = new_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, 16, 16);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    return texture;
}

void play_frames(void (*step)(bool repaired), bool repaired)
{
    for (int frame = 0; frame < 300; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        step(repaired);
        swap();
    }
}
