/* Makes the same calls on every run, with pointers and handles that differ. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdlib.h>

#include "tests/support/headless.h"

int main(void)
{
    Headless headless = headless_start((HeadlessOptions){0});
    GLfloat *vertices = calloc(6, sizeof *vertices);
    glVertexPointer(2, GL_FLOAT, 0, vertices);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 6 * sizeof *vertices, vertices, GL_STATIC_DRAW);
    *(GLfloat *)glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY) = 1;
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glDeleteSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));
    headless_stop(&headless);
    free(vertices);
    return 0;
}
