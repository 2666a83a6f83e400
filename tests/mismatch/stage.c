/* mismatch_scenes SCENE wrong|right */
#include "tests/mismatch/stage.h"

#include <stdlib.h>

#include "tests/support/headless.h"
#include "tests/support/shaders.h"

enum { SIZE = 16 };

bool wrong;
static Headless headless;
static const char version[] = "#version 430\n";

GLuint use_stages(const char *vertex, const char *fragment)
{
    return link_and_use(attach_vertex_and_fragment(version, vertex, fragment));
}

GLuint use_compute(const char *source)
{
    return link_and_use(attach_compute(version, source));
}

GLuint new_buffer(GLenum target, GLsizeiptr size, const void *data)
{
    static const char zeros[1024];
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data ? data : zeros, GL_STATIC_DRAW);
    return buffer;
}

GLuint new_texture(GLenum target, GLenum internal_format)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    if (target == GL_TEXTURE_2D)
        glTexStorage2D(target, 1, internal_format, SIZE, SIZE);
    else
        glTexStorage3D(target, 1, internal_format, SIZE, SIZE, 2);
    GLenum format = internal_format == GL_DEPTH_COMPONENT16 ? GL_DEPTH_COMPONENT
                    : internal_format == GL_R32UI           ? GL_RED_INTEGER
                                                            : GL_RED;
    glClearTexImage(texture, 0, format, GL_UNSIGNED_SHORT, NULL);
    return texture;
}

void draw_into(GLenum internal_format, int count)
{
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < count; i++)
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i,
                             new_texture(GL_TEXTURE_2D, internal_format), 0);
    glDrawBuffers(count, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
}

void draw(void)
{
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void swap(void)
{
    eglSwapBuffers(headless.display, headless.surface);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_FAILURE;
    wrong = strcmp(argv[2], "wrong") == 0;
    headless = headless_start((HeadlessOptions){.major = 4, .minor = 5, SIZE, SIZE});
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    new_buffer(GL_ARRAY_BUFFER, 6 * sizeof(float), (const float[]){-1, -1, 3, -1, -1, 3});
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    return play_scene(draw_scenes, argv[1]) || play_scene(resource_scenes, argv[1]) ? EXIT_SUCCESS
                                                                                    : EXIT_FAILURE;
}
