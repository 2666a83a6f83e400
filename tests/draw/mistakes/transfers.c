/* Transfers and draws that pass the end of their memory. */
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/draw/mistakes/scene.h"
#include "tests/support/shaders.h"

enum { SIDE = 130, AREA = SIDE * SIDE };

static void upload_bytes(GLsizei side, const void *pixels)
{
    GLenum format = context_kind == CORE ? GL_RED : GL_LUMINANCE;
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, side, side, 0, format, GL_UNSIGNED_BYTE, pixels);
}

static void tight_rows_on_the_heap(bool repaired)
{
    void *pixels = calloc(AREA, 1);
    if (repaired)
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    upload_bytes(SIDE, pixels);
    free(pixels);
}

/* The repair pads the rows, but for the last, which GL does not read to its end. */
static void unpadded_rgb_rows(bool repaired)
{
    enum { WIDTH = 50, ROW = 3 * WIDTH, PADDED_ROW = ROW + 2 };
    void *pixels = calloc((repaired ? PADDED_ROW : ROW) * (WIDTH - 1) + ROW, 1);
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, WIDTH, WIDTH, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, WIDTH, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    free(pixels);
}

static void leftover_row_length(bool repaired)
{
    void *pixels = calloc(16, 16);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 64);
    upload_bytes(32, texels);
    if (repaired)
        glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    upload_bytes(16, pixels);
    free(pixels);
}

static void rgb_passed_as_rgba(bool repaired)
{
    void *pixels = calloc((size_t)16 * 16, 3);
    GLenum format = repaired ? GL_RGB : GL_RGBA;
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, 16, 16, 0, format, GL_UNSIGNED_BYTE, pixels);
    free(pixels);
}

static void count_of_floats(bool repaired)
{
    if (context_kind != FIXED)
        use_program("", "vec4(1.0)");
    glDrawArrays(GL_TRIANGLES, 0, repaired ? 3 : 6);
}

static void draw_indices(GLushort last, GLenum type)
{
    const GLushort indices[] = {0, 1, last};
    GLuint buffer = 0;
    if (context_kind != FIXED)
        use_program("", "vec4(1.0)");
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
    glDrawElements(GL_TRIANGLES, 3, type, NULL);
}

static void indices_count_from_one(bool repaired)
{
    draw_indices(repaired ? 2 : 3, GL_UNSIGNED_SHORT);
}

static void wrong_index_type(bool repaired)
{
    draw_indices(2, repaired ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT);
}

static void too_many_instances(bool repaired)
{
    use_program("", "vec4(1.0)");
    glVertexAttribDivisor(0, 1);
    glDrawArraysInstanced(GL_POINTS, 0, 1, repaired ? 3 : 4);
}

static void normals_too_short(bool repaired)
{
    glEnable(GL_LIGHTING);
    glNormalPointer(GL_FLOAT, 0, NULL);
    glEnableClientState(GL_NORMAL_ARRAY);
    glDrawArrays(GL_POINTS, 0, repaired ? 2 : 3);
}

static void fixed_arrays_under_a_shader(bool repaired)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, "", "void main() { gl_Position = gl_Vertex; }");
    link_and_use(program);
    glDrawArrays(GL_POINTS, 0, repaired ? 3 : 4);
}

/* `size` bytes that end at a page which cannot be touched. */
static void *before_guard_page(size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t room = (size + page - 1) / page * page;
    char *start = mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED || mprotect(start + room, page, PROT_NONE) != 0)
        abort();
    return start + room - size;
}

static void upload_to_a_guard_page(bool repaired)
{
    if (repaired)
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    upload_bytes(SIDE, before_guard_page(AREA));
}

static void screenshot(bool repaired, void *pixels)
{
    if (repaired)
        glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGB, GL_UNSIGNED_BYTE, pixels);
}

static void screenshot_to_a_guard_page(bool repaired)
{
    screenshot(repaired, before_guard_page((size_t)3 * AREA));
}

static void screenshot_on_the_heap(bool repaired)
{
    static void *pixels;
    pixels = malloc((size_t)3 * AREA);
    screenshot(repaired, pixels);
    /* The heap is damaged now, and whatever used it next might hang. */
    _exit(0);
}

const Mistake transfer_mistakes[] = {
    {"tight rows on the heap", tight_rows_on_the_heap, ALL},
    {"unpadded rgb rows", unpadded_rgb_rows, ALL},
    {"leftover row length", leftover_row_length, FIXED | MODERN},
    {"rgb passed as rgba", rgb_passed_as_rgba, ALL},
    {"count of floats", count_of_floats, ALL},
    {"indices count from one", indices_count_from_one, ALL},
    {"wrong index type", wrong_index_type, FIXED | MODERN},
    {"too many instances", too_many_instances, MODERN},
    {"normals too short", normals_too_short, FIXED},
    {"fixed arrays under a shader", fixed_arrays_under_a_shader, FIXED},
    /* Each of these ends the program, so a context has one, and it comes last. */
    {"screenshot on the heap", screenshot_on_the_heap, FIXED},
    {"screenshot to a guard page", screenshot_to_a_guard_page, CORE},
    {"upload to a guard page", upload_to_a_guard_page, ES2 | ES3},
    {0},
};
