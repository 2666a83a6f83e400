/* A stand-in for the framebuffer that is being drawn to, on which a draw can be tried without harm. Each
 * function leaves the context's state as it was. Start from {0}, and end with bench_free. */
#pragma once

#include "api/formats.h"
#include "tools/why/lab/storage.h"
#include "tools/why/why.h"

/* Pixels that were read. Each has RGBA in one word, or in four words as floats or integers. */
typedef struct Sheet {
    uint32_t *words;
    size_t capacity;
    Rect rect;
    int stride; /* in words, from one pixel to the next */
    NumberType number;
} Sheet;

static inline const uint32_t *sheet_at(const Sheet *sheet, int x, int y)
{
    return sheet->words +
           ((size_t)(y - sheet->rect.y) * sheet->rect.width + (x - sheet->rect.x)) * sheet->stride;
}

void sheet_color(const Sheet *sheet, const uint32_t *pixel, double color[4]);

typedef struct Bench {
    Player *player;
    const Canvas *canvas;
    Storage storage, resolved;
    EglHandle helper; /* copies for a context that has no blit */
    bool has_failed;  /* since bench_fit, so that what was read means nothing */

    /* For each draw buffer, the colour that bench_fill leaves, which a program is unlikely to draw. */
    uint32_t backdrops[MAX_CANVAS_COLORS][4];
    bool knows_backdrops;

    Sheet over_backdrop[MAX_CANVAS_COLORS], before[MAX_CANVAS_COLORS], after; /* for its user */
} Bench;

/* Makes it like the canvas, which it borrows. It must always be for the same context. */
void bench_fit(Bench *bench, Player *player, const Canvas *canvas);
void bench_free(Bench *bench);

/* Copies part of the canvas. `buffers` are bits such as GL_COLOR_BUFFER_BIT. */
void bench_load(Bench *bench, Rect rect, GLbitfield buffers);
void bench_fill(Bench *bench, Rect rect);

/* Makes draws go to it. */
void bench_bind(const Bench *bench, Undo *undo);

/* `index` is a draw buffer's. False when the bench has failed. */
bool bench_read(Bench *bench, int index, Rect rect, Sheet *sheet);

/* What the canvas holds at one pixel, with the colour of its first draw buffer. */
PixelValue bench_sample(Bench *bench, int x, int y);
