/* The benchmark's loads: `loads NAME FRAMES [OBJECTS]`. Each clips its drawing away, so that a software
 * rasteriser does not hide the cost of a call. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/headless.h"
#include "tests/support/shaders.h"

enum { MESH_VERTICES = 30000, TILE = 256, KNOWN_TILES = 16, UNITS = 4 };

static GLuint *textures;
static long texture_count = 64;
static float mesh[MESH_VERTICES][5];
static uint32_t tiles[KNOWN_TILES + 1][TILE * TILE];
static GLint offset_location, tint_location;

static uint32_t random_bits(void)
{
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return state >> 32;
}

static float random_float(void)
{
    return (float)random_bits() / (float)UINT32_MAX;
}

static void make_textures(int size)
{
    textures = calloc(texture_count, sizeof *textures);
    if (!textures)
        abort();
    glGenTextures((GLsizei)texture_count, textures);
    for (long i = 0; i < texture_count; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, tiles[0]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    }
}

/* It lies beyond the right edge of the view. */
static void prepare_mesh(void)
{
    for (int i = 0; i < MESH_VERTICES; i++)
        for (int j = 0; j < 5; j++)
            mesh[i][j] = random_float() + (j == 2 ? 2.0F : 0.0F);
}

static void immediate_frame(void)
{
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < MESH_VERTICES; i++) {
        glTexCoord2f(mesh[i][0], mesh[i][1]);
        glVertex3fv(&mesh[i][2]);
    }
    glEnd();
}

static void prepare_state(void)
{
    make_textures(4);
}

static void state_frame(void)
{
    static long turn;
    for (int i = 0; i < 12000; i++, turn++) {
        glBindTexture(GL_TEXTURE_2D, textures[turn * 7 % texture_count]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, i % 3 ? GL_LINEAR : GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, i % 5 ? GL_REPEAT : GL_CLAMP_TO_EDGE);
        glBlendFunc(GL_SRC_ALPHA, i % 2 ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
        glViewport(0, 0, 1 + i % 61, 1 + i % 59);
    }
}

/* A gradient with some noise, which compresses about as well as a photograph. */
static void paint(uint32_t *tile)
{
    uint32_t base = random_bits();
    for (uint32_t i = 0; i < TILE * TILE; i++)
        tile[i] = (base + i % TILE * 0x101 + i / TILE * 0x10000 + (random_bits() & 0x070707)) | 0xFF000000;
}

static void prepare_upload(void)
{
    texture_count = 1;
    for (int i = 0; i < KNOWN_TILES; i++)
        paint(tiles[i]);
    make_textures(TILE);
}

/* One upload in ten has new content. */
static void upload_frame(void)
{
    for (int i = 0; i < 50; i++) {
        uint32_t *tile = tiles[i % 10 ? random_bits() % KNOWN_TILES : KNOWN_TILES];
        if (i % 10 == 0)
            paint(tile);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, TILE, TILE, GL_RGBA, GL_UNSIGNED_BYTE, tile);
    }
}

static void prepare_draw(void)
{
    GLuint program = attach_vertex_and_fragment(
        "#version 120\n",
        "attribute vec3 position; uniform vec4 offset;\n"
        "void main() { gl_Position = vec4(position, 1) + offset; }",
        "uniform sampler2D maps[4]; uniform vec4 tint;\n"
        "void main() { vec2 at = gl_FragCoord.xy;\n"
        "    gl_FragColor = tint * texture2D(maps[0], at) * texture2D(maps[1], at)\n"
        "        * texture2D(maps[2], at) * texture2D(maps[3], at); }");
    glBindAttribLocation(program, 0, "position");
    link_and_use(program);
    glUniform1iv(glGetUniformLocation(program, "maps"), UNITS, (const GLint[]){0, 1, 2, 3});
    offset_location = glGetUniformLocation(program, "offset");
    tint_location = glGetUniformLocation(program, "tint");

    prepare_mesh();
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 64 * sizeof mesh[0], mesh, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof mesh[0], (const void *)(2 * sizeof(float)));
    glEnableVertexAttribArray(0);
    make_textures(4);
    for (int unit = 0; unit < UNITS; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, textures[unit]);
    }
}

static void draw_frame(void)
{
    for (int i = 0; i < 2000; i++) {
        glActiveTexture(GL_TEXTURE0 + i % UNITS);
        glBindTexture(GL_TEXTURE_2D, textures[i * 7 % texture_count]);
        glUniform4f(offset_location, mesh[i][0], mesh[i][1], 0, 0);
        glUniform4fv(tint_location, 1, mesh[i]);
        glDrawArrays(GL_TRIANGLES, i % 60, 3);
    }
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*prepare)(void);
        void (*frame)(void);
    } loads[] = {
        {"immediate", prepare_mesh, immediate_frame},
        {"state", prepare_state, state_frame},
        {"upload", prepare_upload, upload_frame},
        {"draw", prepare_draw, draw_frame},
    };
    for (size_t i = 0; argc > 2 && i < sizeof loads / sizeof loads[0]; i++) {
        if (strcmp(argv[1], loads[i].name) != 0)
            continue;
        if (argc > 3)
            texture_count = strtol(argv[3], NULL, 10);
        Headless headless = headless_start((HeadlessOptions){.width = 64, .height = 64});
        glViewport(0, 0, 64, 64);
        loads[i].prepare();
        for (long frames = strtol(argv[2], NULL, 10); frames > 0; frames--) {
            loads[i].frame();
            eglSwapBuffers(headless.display, headless.surface);
        }
        glFinish();
        return glGetError() == GL_NO_ERROR ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    fputs("usage: loads immediate|state|upload|draw FRAMES [TEXTURES]\n", stderr);
    return EXIT_FAILURE;
}
