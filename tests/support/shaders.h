/* For a test program that builds shaders, and has included GL's header with its prototypes. */
#pragma once

#include <stdlib.h>

/* The shader goes when the program does. */
static inline void attach_shader(GLuint program, GLenum stage, const char *header, const char *body)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 2, (const char *[]){header, body}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

/* `header` begins both sources. */
static inline GLuint attach_vertex_and_fragment(const char *header, const char *vertex, const char *fragment)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, header, vertex);
    attach_shader(program, GL_FRAGMENT_SHADER, header, fragment);
    return program;
}

static inline GLuint attach_compute(const char *header, const char *source)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_COMPUTE_SHADER, header, source);
    return program;
}

/* Aborts when the link fails. */
static inline GLuint link_and_use(GLuint program)
{
    GLint linked = 0;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        abort();
    glUseProgram(program);
    return program;
}
