/* An engine with one large, persistently mapped storage buffer: `mapping DRAWS` changes a few bytes of it
 * before each draw, and prints the seconds that the draws took. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "tests/support/headless.h"

enum { SIZE = 32 << 20, RECORD = 64 };

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void draw(void)
{
    static const float corners[3][2];
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

int main(int argc, char **argv)
{
    const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    long draws = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
    headless_start((HeadlessOptions){0});
    GLuint buffer = 0;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, SIZE, NULL, access);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    char *mapped = memset(glMapNamedBufferRange(buffer, 0, SIZE, access), 1, SIZE);
    glEnableClientState(GL_VERTEX_ARRAY);
    draw();
    glFinish();

    double start = seconds();
    for (long i = 0; i < draws; i++) {
        mapped[i * RECORD % SIZE]++;
        draw();
    }
    glFinish();
    printf("the draws took %.9f\n", seconds() - start);
    return glGetError() == GL_NO_ERROR ? EXIT_SUCCESS : EXIT_FAILURE;
}
