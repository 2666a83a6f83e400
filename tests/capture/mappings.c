/* Writes through each kind of mapping. */
#include "tests/capture/scenes.h"

enum { SIZE = 1 << 20, FAR = SIZE / 2 };

static unsigned char *map_persistently(GLenum target, GLbitfield flags)
{
    flags |= GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT;
    bind_new_buffer(target);
    glBufferStorage(target, SIZE, NULL, flags & ~GL_MAP_FLUSH_EXPLICIT_BIT);
    return memset(glMapBufferRange(target, 0, SIZE, flags), 0, SIZE);
}

static void ordinary(void)
{
    GLuint buffer = bind_new_buffer(GL_ARRAY_BUFFER);
    glBufferData(GL_ARRAY_BUFFER, 8, NULL, GL_STREAM_DRAW);
    memset(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), 1, 8);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    memset(glMapNamedBufferRange(buffer, 2, 3, GL_MAP_WRITE_BIT), 2, 3);
    glUnmapNamedBuffer(buffer);
    glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    memset(glMapBufferRange(GL_ARRAY_BUFFER, 4, 4, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT), 3, 4);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 1, 2);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 1, SIZE);
    glUnmapBuffer(GL_ARRAY_BUFFER);
}

static void vertex_ring(void)
{
    unsigned char *mapped = map_persistently(GL_ARRAY_BUFFER, GL_MAP_COHERENT_BIT);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    mapped[0] = 1;
    glDrawArrays(GL_POINTS, 0, 1);
    glDrawArrays(GL_POINTS, 0, 1);
    mapped[0] = 2;
    mapped[FAR] = 3;
    glDrawArrays(GL_POINTS, 0, 1);
    glDrawArrays(GL_POINTS, FAR / 8, 1);
    glDeleteBuffers(1, (const GLuint[]){1});
    glDisableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_POINTS, 0, 1);
}

static void other_readers(void)
{
    unsigned char *mapped = map_persistently(GL_PIXEL_UNPACK_BUFFER, GL_MAP_COHERENT_BIT);
    mapped[FAR] = 1;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (const void *)FAR);
    mapped[FAR] = 2;
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, 1, FAR, 16);
    glDrawArrays(GL_POINTS, 0, 1);
    mapped[FAR] = 3;
    glCopyBufferSubData(GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER, FAR, FAR + 64, 4);
    mapped[FAR] = 4;
    glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
}

/* The program puts back the very value that the shadow copy held before GL wrote over it. */
static void value_put_back(void)
{
    unsigned char *mapped = map_persistently(GL_ARRAY_BUFFER, GL_MAP_COHERENT_BIT);
    unsigned char seen = 0;
    mapped[FAR] = 1;
    glClearBufferSubData(GL_ARRAY_BUFFER, GL_R8, FAR, 1, GL_RED, GL_UNSIGNED_BYTE, (const GLubyte[]){9});
    glFinish();
    mapped[FAR] = 1;
    glGetBufferSubData(GL_ARRAY_BUFFER, FAR, 1, &seen);
}

static void explicit_flush(void)
{
    unsigned char *mapped = map_persistently(GL_ARRAY_BUFFER, GL_MAP_FLUSH_EXPLICIT_BIT);
    mapped[FAR] = 1;
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, FAR, 1);
    glUnmapBuffer(GL_ARRAY_BUFFER);
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {
        {"ordinary", ordinary},
        {"vertex_ring", vertex_ring},
        {"other_readers", other_readers},
        {"value_put_back", value_put_back},
        {"explicit_flush", explicit_flush},
        {0},
    };
    return play_scene(scenes, argc, argv);
}
