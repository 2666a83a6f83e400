/* Pointers, good and bad: transfers that overrun their memory beside twins that do not, and what a trace
 * holds. */
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <unistd.h>

#include "tests/capture/scenes.h"

enum { SIZE = 130, PADDED_ROW = 132, LARGE = 1001 };

static void upload(GLsizei width, GLsizei height, const void *pixels)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, width, height, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, pixels);
}

static void upload_block(size_t size)
{
    void *pixels = calloc(size, 1);
    upload(SIZE, SIZE, pixels);
    free(pixels);
}

static void tight_rows(void)
{
    upload_block(SIZE * SIZE);
}

static void tight_rows_declared(void)
{
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    upload_block(SIZE * SIZE);
}

static void padded_rows(void)
{
    upload_block(PADDED_ROW * (SIZE - 1) + SIZE);
}

static void *allocate_tight_rows(void *unused)
{
    (void)unused;
    return calloc(SIZE, SIZE);
}

static void tight_rows_of_a_thread(void)
{
    pthread_t thread;
    void *pixels = NULL;
    pthread_create(&thread, NULL, allocate_tight_rows, NULL);
    pthread_join(thread, &pixels);
    upload(SIZE, SIZE, pixels);
}

/* So large that malloc maps it. Which memory follows is not known, so the upload is one that reads nothing.
 */
static void upload_large_block(GLint alignment)
{
    enum { ROWS = 40000 };
    void *pixels = calloc(LARGE, ROWS);
    glPixelStorei(GL_UNPACK_ALIGNMENT, alignment);
    glWindowPos2i(0, 0);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawPixels(LARGE, ROWS, GL_LUMINANCE, GL_UNSIGNED_BYTE, pixels);
    free(pixels);
}

static void tight_rows_mapped(void)
{
    upload_large_block(4);
}

static void tight_rows_mapped_declared(void)
{
    upload_large_block(1);
}

static void upload_after_atlas(GLint row_length_afterwards)
{
    void *glyph = calloc(16, 16);
    void *more_heap = calloc(256, 256);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 256);
    upload(16, 16, more_heap);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, row_length_afterwards);
    upload(16, 16, glyph);
    free(glyph);
    free(more_heap);
}

static void row_length_left_over(void)
{
    upload_after_atlas(256);
}

static void row_length_restored(void)
{
    upload_after_atlas(0);
}

/* An allocator of the program's own, whose headers look just like glibc's. */
static void upload_from_imitation(char *pool, size_t flags)
{
    size_t *words = (size_t *)(pool + 4096 - (uintptr_t)pool % 4096);
    size_t size = flags & 2 ? 1 << 17 : 256;
    words[0] = 0;
    words[1] = size | flags;
    words[size / sizeof *words + 1] = 4096 | 1;
    upload(512, 512, words + 2);
}

static void imitated_headers(void)
{
    static char in_data[1 << 19];
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    char *in_heap = calloc(1 << 19, 1);
    char *mapped = calloc(40 << 20, 1);
    char *pools[] = {in_data, in_heap, mapped, mapped + (1 << 20)};
    for (size_t i = 0; i < sizeof pools / sizeof *pools; i++) {
        upload_from_imitation(pools[i], 1);
        upload_from_imitation(pools[i], 2);
        upload_from_imitation(pools[i], 5);
    }
    free(in_heap);
    free(mapped);
}

static void upload_into_guard_page(void)
{
    upload(SIZE, SIZE, before_page(SIZE * SIZE, PROT_NONE));
}

static void upload_up_to_guard_page(void)
{
    upload(SIZE, SIZE, before_page(PADDED_ROW * (SIZE - 1) + SIZE, PROT_NONE));
}

static void read_before_constant_page(GLint alignment)
{
    glPixelStorei(GL_PACK_ALIGNMENT, alignment);
    glReadPixels(0, 0, SIZE, SIZE, GL_RED, GL_UNSIGNED_BYTE, before_page(SIZE * SIZE, PROT_READ));
}

static void read_into_constant_page(void)
{
    read_before_constant_page(4);
}

static void read_up_to_constant_page(void)
{
    read_before_constant_page(1);
}

/* The driver follows none of these. */
static void untouched_pointers(void)
{
    const void *bad = before_page(0, PROT_NONE);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, bad);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 0, GL_RGBA, GL_UNSIGNED_BYTE, bad);
    for (int i = 0; i < 2; i++)
        glTexImage2D(GL_TEXTURE_2D, -1, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, bad);
    glBufferData(GL_ARRAY_BUFFER, 1 << 20, bad, GL_STATIC_DRAW);
    glUniform4fv(0, INT32_MAX, (const GLfloat[4]){0});
    glShaderSource(77, 1, bad, NULL);
    glShaderSource(77, 1, (const GLchar *const[]){bad}, NULL);
    glDeleteTextures(-1, bad);
    glDrawElements(GL_TRIANGLES, 0, GL_UNSIGNED_INT, bad);
    glDrawElements(GL_LIGHT0, 3, GL_UNSIGNED_INT, bad);
    glGetTexImage(GL_LIGHT0, 0, GL_RGBA, GL_FLOAT, (void *)bad);
    char *unterminated = memset(before_page(3, PROT_NONE), 'a', 3);
    glGetUniformLocation(77, unterminated);

    GLfloat *gone = (GLfloat *)before_page(LARGEST_PAGE, PROT_NONE);
    glUniform4fv(0, 1, gone);
    munmap(gone, LARGEST_PAGE);
    glUniform4fv(0, 1, gone);
}

static void inputs_and_outputs(void)
{
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, (const GLfloat[]){1, 2, 3, 99});
    glCallLists(2, GL_3_BYTES, (const GLubyte[]){1, 2, 3, 4, 5, 6, 99});
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 2, (const GLchar *const[]){"void main()unseen", "{}"}, (const GLint[]){11, -1});
    char text[64];
    memset(text, 'x', sizeof text);
    glGetShaderSource(shader, sizeof text, NULL, text);
    GLint viewport[8] = {0};
    glGetIntegerv(GL_VIEWPORT, viewport);
    glGetString(GL_VENDOR);

    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    upload(2, 2, (const GLubyte[]){99, 1, 2, 99, 99, 3, 4, 99});
    memset(text, 'x', sizeof text);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, text);
    bind_new_buffer(GL_PIXEL_UNPACK_BUFFER);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 64, NULL, GL_STATIC_DRAW);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, (const void *)16);
}

static void open_page(int number, siginfo_t *fault, void *unused)
{
    (void)number, (void)unused;
    size_t size = (size_t)sysconf(_SC_PAGESIZE);
    char *page = (char *)fault->si_addr - (uintptr_t)fault->si_addr % size;
    mprotect(page, size, PROT_READ | PROT_WRITE);
    memset(page, 1, size);
}

/* As in a collector or an emulator. */
static void pages_opened_on_demand(void)
{
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = open_page, .sa_flags = SA_SIGINFO}, NULL);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    upload(SIZE, SIZE, before_page(0, PROT_NONE));
    glReadPixels(0, 0, 64, 64, GL_RGBA, GL_UNSIGNED_BYTE, before_page(0, PROT_READ));
    glVertexPointer(2, GL_SHORT, 0, before_page(0, PROT_NONE));
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, before_page(0, PROT_NONE));
    /* The driver refuses this without a look, so the page must stay shut. */
    glTexImage2D(GL_TEXTURE_2D, -1, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, before_page(0, PROT_NONE));
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {
        {"tight_rows", tight_rows},
        {"tight_rows_declared", tight_rows_declared},
        {"padded_rows", padded_rows},
        {"tight_rows_of_a_thread", tight_rows_of_a_thread},
        {"tight_rows_mapped", tight_rows_mapped},
        {"tight_rows_mapped_declared", tight_rows_mapped_declared},
        {"row_length_left_over", row_length_left_over},
        {"row_length_restored", row_length_restored},
        {"imitated_headers", imitated_headers},
        {"upload_into_guard_page", upload_into_guard_page},
        {"upload_up_to_guard_page", upload_up_to_guard_page},
        {"read_into_constant_page", read_into_constant_page},
        {"read_up_to_constant_page", read_up_to_constant_page},
        {"pages_opened_on_demand", pages_opened_on_demand},
        {"untouched_pointers", untouched_pointers},
        {"inputs_and_outputs", inputs_and_outputs},
        {0},
    };
    return play_scene(scenes, argc, argv);
}
