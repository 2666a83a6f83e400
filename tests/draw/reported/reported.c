#include "tests/draw/reported/reported.h"

#include "tests/support/shaders.h"

const Mistake *const all_mistakes[] = {ordering_mistakes, waste_mistakes, state_mistakes, crashing_mistakes,
                                       NULL};

static const char version[] = "#version 430\n";

GLuint use_stages(const char *vertex, const char *fragment)
{
    return link_and_use(attach_vertex_and_fragment(version, vertex, fragment));
}

GLuint use_compute(const char *source)
{
    return link_and_use(attach_compute(version, source));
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
