/* Draws with seeded, often incomplete, white textures, and prints for each draw whether it came out white.
 * Usage: sample_textures gl|es DRAWS. With 0 draws it builds a broken shader and a broken program instead. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/headless.h"

static unsigned below(unsigned limit)
{
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (state >> 16) % limit;
}

static GLuint compile(GLenum type, const char *header, const char *body)
{
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 2, (const char *[]){header, body}, NULL);
    glCompileShader(shader);
    return shader;
}

static GLuint link_program(const char *header, const char *fragment)
{
    GLuint program = glCreateProgram();
    glAttachShader(
        program,
        compile(
            GL_VERTEX_SHADER, header,
            "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }"));
    glAttachShader(program, compile(GL_FRAGMENT_SHADER, header, fragment));
    glLinkProgram(program);
    return program;
}

/* Now and then a level is left out, or has the wrong size or format. */
static void define_levels(GLenum target, int size, int levels, unsigned one_fault_in)
{
    static GLubyte white[16 * 16 * 4];
    memset(white, 0xFF, sizeof white);
    for (int level = 0; level < levels; level++) {
        unsigned fault = below(3 * one_fault_in);
        int side = (size >> level ? size >> level : 1) + (fault == 0);
        GLint format = fault == 1 ? GL_SRGB8_ALPHA8 : GL_RGBA8;
        if (fault != 2 || (level == 0 && target == GL_TEXTURE_2D))
            glTexImage2D(target, level, format, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    }
}

static GLint some_filter(void)
{
    static const GLint filters[] = {GL_LINEAR, GL_NEAREST, GL_LINEAR_MIPMAP_LINEAR,
                                    GL_NEAREST_MIPMAP_NEAREST};
    return filters[below(4)];
}

static void change_something(GLenum target, GLuint unit, GLuint sampler)
{
    switch (below(6)) {
    case 0:
        glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, (GLint)below(3));
        break;
    case 1:
        glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, (GLint)below(4));
        break;
    case 2:
        glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, some_filter());
        break;
    case 3:
        glBindSampler(unit, below(2) ? sampler : 0);
        break;
    default:
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, some_filter());
        break;
    }
}

static void draw_and_print(void)
{
    GLubyte pixel[4];
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    puts(pixel[0] > 127 ? "white" : "black");
}

enum { DRAWS_OF_A_TEXTURE = 5 };

static void try_texture(const GLuint programs[2], GLuint sampler)
{
    bool cube = below(3) == 0;
    GLenum target = cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D;
    GLuint unit = below(4);
    GLuint texture = 0;
    glUseProgram(programs[cube]);
    glUniform1i(glGetUniformLocation(programs[cube], "image"), (GLint)unit);
    glActiveTexture(GL_TEXTURE0 + unit);
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    int size = 4 + (int)below(8);
    int levels = 1 + (int)below(5);
    for (GLenum face = 0; face < (cube ? 6 : 1); face++)
        define_levels(cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : target, size, levels, cube ? 40 : 8);
    for (int i = 0; i < DRAWS_OF_A_TEXTURE; i++) {
        change_something(target, unit, sampler);
        draw_and_print();
    }
    glDeleteTextures(1, &texture);
}

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;
    bool es = strcmp(arguments[1], "es") == 0;
    long draws = strtol(arguments[2], NULL, 10);
    Headless headless = headless_start((HeadlessOptions){.es = es, .major = 3, .width = 4, .height = 4});
    const char *header = es ? "#version 300 es\nprecision mediump float;\n" : "#version 130\n";
    const GLuint programs[] = {
        link_program(header, "uniform sampler2D image; out vec4 color;"
                             "void main() { color = texture(image, vec2(0.5)); }"),
        link_program(header, "uniform samplerCube image; out vec4 color;"
                             "void main() { color = texture(image, vec3(1, 0, 0)); }"),
    };
    if (draws == 0) {
        compile(GL_FRAGMENT_SHADER, header, "void main() { misspelled = 1; }");
        link_program(header, "void no_main() {}");
    }
    GLuint sampler = 0;
    glGenSamplers(1, &sampler);
    for (long done = 0; done < draws; done += DRAWS_OF_A_TEXTURE)
        try_texture(programs, sampler);
    headless_stop(&headless);
    return 0;
}
