/* Client arrays at each kind of draw. Vertex i is (i, -i), so a trace shows which ones it holds. */
#include "tests/capture/scenes.h"

enum { VERTICES = 32 };

static GLfloat vertices[VERTICES][2];

static void fill_vertices(void)
{
    for (int i = 0; i < VERTICES; i++) {
        vertices[i][0] = (GLfloat)i;
        vertices[i][1] = (GLfloat)-i;
    }
}

static void point_at_vertices(void)
{
    fill_vertices();
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, vertices);
}

static void plain_draws(void)
{
    point_at_vertices();
    glDrawArrays(GL_POINTS, 3, 2);
    glDrawArrays(GL_POINTS, 3, 0);
    glDrawElements(GL_POINTS, 3, GL_UNSIGNED_BYTE, (const GLubyte[]){9, 7, 8});
    glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_INT, (const GLuint[]){21, 22}, -20);
    glMultiDrawArrays(GL_POINTS, (const GLint[]){10, 0, 13}, (const GLsizei[]){1, 0, 1}, 3);
    glMultiDrawElements(GL_POINTS, (const GLsizei[]){1, 1}, GL_UNSIGNED_SHORT,
                        (const void *const[]){(const GLushort[]){16}, (const GLushort[]){15}}, 2);
}

static void primitive_restart(void)
{
    point_at_vertices();
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(1000);
    glDrawElements(GL_POINTS, 3, GL_UNSIGNED_SHORT, (const GLushort[]){1, 1000, 2});
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDrawElements(GL_POINTS, 3, GL_UNSIGNED_SHORT, (const GLushort[]){3, 0xFFFF, 4});
}

static void draw_from_index_buffer(void)
{
    static const GLushort indices[] = {30, 5, 6, 31};
    bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, (const void *)sizeof *indices);
    GLushort *mapped = glMapBufferRange(GL_ELEMENT_ARRAY_BUFFER, 0, sizeof indices, GL_MAP_WRITE_BIT);
    mapped[1] = 8;
    glUnmapBuffer(GL_ELEMENT_ARRAY_BUFFER);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, (const void *)sizeof *indices);
}

static void index_buffer(void)
{
    point_at_vertices();
    draw_from_index_buffer();
}

static void index_buffer_on_es(void)
{
    fill_vertices();
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, vertices);
    draw_from_index_buffer();
}

static void instances(void)
{
    point_at_vertices();
    glEnableVertexAttribArray(1);
    glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, 0, vertices);
    glVertexAttribDivisor(1, 2);
    glDrawArraysInstancedBaseInstance(GL_POINTS, 0, 1, 5, 10);
}

static void array_elements(void)
{
    point_at_vertices();
    glBegin(GL_POINTS);
    glArrayElement(4);
    glArrayElement(20);
    glEnd();
}

static void interleaved(void)
{
    fill_vertices();
    glInterleavedArrays(GL_V2F, 2 * sizeof *vertices, vertices);
    glDrawArrays(GL_POINTS, 1, 2);
}

static void display_list(void)
{
    point_at_vertices();
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_POINTS, 6, 2);
    glEndList();
    glCallList(1);
}

static void indirect(void)
{
    point_at_vertices();
    glDrawArraysIndirect(GL_POINTS, (const GLuint[]){2, 1, 11, 0});
}

/* An array that is left enabled, but that the draw has no use for, may point anywhere. */
static void stale_array(void)
{
    point_at_vertices();
    glEnableVertexAttribArray(5);
    glVertexAttribPointer(5, 4, GL_FLOAT, GL_FALSE, 0, before_page(0, PROT_NONE));
    glDrawArrays(GL_POINTS, 0, 2);
    glDrawArrays(GL_POINTS, 0, 2);
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {
        {"plain_draws", plain_draws},
        {"primitive_restart", primitive_restart},
        {"index_buffer", index_buffer},
        {"index_buffer_on_es", index_buffer_on_es, {.es = true, .major = 3}},
        {"instances", instances},
        {"array_elements", array_elements},
        {"interleaved", interleaved},
        {"display_list", display_list},
        {"indirect", indirect},
        {"stale_array", stale_array},
        {0},
    };
    return play_scene(scenes, argc, argv);
}
