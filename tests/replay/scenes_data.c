/* Scenes about data that reaches the driver outside the arguments of a call. */
#include <string.h>

#include "tests/replay/scenes.h"

typedef struct Vertex {
    GLubyte colour[4];
    GLfloat position[2];
} Vertex;

static const Vertex vertices[] = {
    {{255, 0, 0, 255}, {-0.9F, -0.9F}}, {{0, 255, 0, 255}, {0, -0.8F}},
    {{0, 0, 255, 255}, {-0.7F, 0}},     {{255, 255, 0, 255}, {0.1F, 0.1F}},
    {{0, 255, 255, 255}, {0.9F, 0.2F}}, {{255, 0, 255, 255}, {0.3F, 0.9F}},
};

/* `base` is null when the vertices are in a buffer. */
static void point_at(const Vertex *base)
{
    glInterleavedArrays(GL_C4UB_V2F, 0, base);
}

static void bind_new_buffer(GLenum target, GLsizeiptr size, const void *data)
{
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_DYNAMIC_DRAW);
}

static void client_arrays(const Stage *stage)
{
    static const GLushort indices[] = {0xFFFF, 0, 1, 2, 0xFFFF};
    point_at(vertices);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDrawRangeElementsBaseVertex(GL_TRIANGLES, 0, 2, 5, GL_UNSIGNED_SHORT, NULL, 3);
    swap(stage);
}

/* Colours come from a buffer and positions from memory, and an array that is never read leads nowhere. */
static void mixed_arrays(const Stage *stage)
{
    point_at(vertices);
    bind_new_buffer(GL_ARRAY_BUFFER, sizeof vertices, vertices);
    glColorPointer(3, GL_UNSIGNED_BYTE, sizeof(Vertex), NULL);
    glEnableVertexAttribArray(7);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glDisableClientState(GL_VERTEX_ARRAY);
    glPopClientAttrib();
    glMultiDrawArrays(GL_TRIANGLES, (const GLint[]){3, 0}, (const GLsizei[]){3, 3}, 2);
    swap(stage);
}

static void array_elements(const Stage *stage)
{
    point_at(vertices);
    glNewList(9, GL_COMPILE);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glEndList();
    glBegin(GL_TRIANGLES);
    for (int i = 5; i > 2; i--)
        glArrayElement(i);
    glEnd();
    glCallList(9);
    swap(stage);
}

static void mapped(const Stage *stage)
{
    const GLsizeiptr half = sizeof vertices / 2;
    bind_new_buffer(GL_ARRAY_BUFFER, sizeof vertices, NULL);
    memcpy(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), vertices, half);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, half, half, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT),
           vertices + 3, half);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, half);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    point_at(NULL);
    glDrawArrays(GL_TRIANGLES, 0, 6);
    swap(stage);
}

static void persistent(const Stage *stage)
{
    const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    const GLsizeiptr half = sizeof vertices / 2;
    glBindBuffer(GL_ARRAY_BUFFER, 77);
    glBufferStorage(GL_ARRAY_BUFFER, half, NULL, access);
    void *mapping = glMapBufferRange(GL_ARRAY_BUFFER, 0, half, access);
    point_at(NULL);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    for (int first = 0; first < 6; first += 3) {
        memcpy(mapping, vertices + first, half);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        while (glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, 1000) == GL_TIMEOUT_EXPIRED)
            continue;
        glDeleteSync(fence);
    }
    swap(stage);
}

/* Pixels go out to a buffer and come back from it, and others come from the midst of a larger image. */
static void pixel_buffers(const Stage *stage)
{
    GLubyte image[40][50][3];
    for (size_t i = 0; i < sizeof image; i++)
        ((GLubyte *)image)[i] = (GLubyte)(i * 7);
    draw_triangle(1);
    bind_new_buffer(GL_PIXEL_PACK_BUFFER, 8192, NULL);
    glReadPixels(30, 30, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE, (void *)64);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glWindowPos2i(60, 60);
    glDrawPixels(32, 32, GL_BGRA, GL_UNSIGNED_BYTE, (void *)64);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 50);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 7);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 5);
    glWindowPos2i(2, 2);
    glDrawPixels(33, 35, GL_RGB, GL_UNSIGNED_BYTE, image);
    swap(stage);
}

const Scene data_scenes[] = {
    {"client-arrays", client_arrays},
    {"mixed-arrays", mixed_arrays},
    {"array-elements", array_elements},
    {"mapped", mapped},
    {"persistent", persistent},
    {"pixel-buffers", pixel_buffers},
    {NULL},
};
