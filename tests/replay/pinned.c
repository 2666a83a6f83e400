/* Draws from AMD_pinned_memory, and changes that memory with no call. Reads back what each draw made. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "tests/support/headless.h"

enum { PAGE = 4096, SIZE = 2 * PAGE, PINNED = GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD };
enum { VERTICES = 1, PIXELS = 2, INDICES = 3 };

static const GLfloat triangle[] = {-1, -1, 3, -1, -1, 3};

static GLubyte *pin(GLuint buffer, int filling)
{
    GLubyte *memory = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    glBindBuffer(PINNED, buffer);
    glBufferData(PINNED, SIZE, memset(memory, filling, SIZE), GL_STREAM_DRAW);
    return memory;
}

static void draw(void)
{
    GLubyte pixel[4];
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, NULL);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%d\n", pixel[0]);
}

static void upload_and_draw(void)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (const void *)PAGE);
    draw();
    glFinish();
}

int main(void)
{
    headless_start((HeadlessOptions){.width = 8, .height = 8});
    if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_AMD_pinned_memory")) {
        puts("no GL_AMD_pinned_memory");
        return 0;
    }
    glBindBuffer(GL_ARRAY_BUFFER, VERTICES);
    glBufferData(GL_ARRAY_BUFFER, sizeof triangle, triangle, GL_STATIC_DRAW);
    /* These indices would overrun the vertices, were they still there at the draw. */
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, INDICES);
    GLubyte *indices = pin(INDICES, 99);
    for (int i = 0; i < 3; i++)
        indices[i] = (GLubyte)i;
    GLubyte *pixels = pin(PIXELS, 10);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_TEXTURE_2D);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, PIXELS);
    upload_and_draw();

    pixels[PAGE] = 20;
    upload_and_draw();
    glBufferSubData(PINNED, PAGE, 1, (const GLubyte[]){30});
    upload_and_draw();
    ((GLubyte *)glMapBuffer(PINNED, GL_WRITE_ONLY))[PAGE] = 40;
    glUnmapBuffer(PINNED);
    upload_and_draw();

    /* The program gives a part of the old memory back before it replaces the storage, and waits. */
    glBufferSubData(PINNED, 0, 1, (const GLubyte[]){0});
    munmap(pixels + PAGE, PAGE);
    glFinish();
    pixels = pin(PIXELS, 0);
    pixels[PAGE] = 50;
    upload_and_draw();
    return glGetError() != GL_NO_ERROR;
}
