#include "tools/why/lab/bench.h"

#include <stdlib.h>
#include <string.h>

#include "api/formats.h"
#include "tools/replay/winsys/contexts.h"
#include "tools/replay/winsys/surfaces.h"

enum { LARGEST_SHEET = 1 << 28 }; /* in words */

static const Target *target_of(const Bench *bench)
{
    return &bench->player->context->actual;
}

static void check_errors(Bench *bench)
{
    bench->has_failed |= REAL(glGetError) != GL_NO_ERROR;
}

void bench_fit(Bench *bench, Player *player, const Canvas *canvas)
{
    bench->player = player;
    bench->canvas = canvas;
    Layout layout = layout_of(target_of(bench), canvas);
    bench->knows_backdrops &= memcmp(&layout, &bench->storage.layout, sizeof layout) == 0;
    bench->has_failed =
        rect_is_empty(canvas->bounds) || !storage_fit(&bench->storage, player->context, &layout);
    if (layout.samples && !bench->has_failed) {
        layout.samples = 0;
        bench->has_failed = !storage_fit(&bench->resolved, player->context, &layout);
    }
}

void bench_free(Bench *bench)
{
    for (int i = 0; i < MAX_CANVAS_COLORS; i++) {
        free(bench->over_backdrop[i].words);
        free(bench->before[i].words);
    }
    free(bench->after.words);
}

void bench_bind(const Bench *bench, Undo *undo)
{
    change_framebuffer(undo, draw_binding_point(target_of(bench)), bench->storage.framebuffer);
}

/* What would come between a blit or a clear and its pixels. */
static void clear_the_way(Undo *undo, const Target *target)
{
    static const GLenum obstacles[] = {GL_SCISSOR_TEST, GL_RASTERIZER_DISCARD, GL_DITHER,
                                       GL_FRAMEBUFFER_SRGB};
    for (size_t i = 0; i < COUNT_OF(obstacles); i++)
        change_to_disabled(undo, target, obstacles[i]);
}

static void blit(Bench *bench, Rect rect, GLbitfield buffers)
{
    int right = rect.x + rect.width, top = rect.y + rect.height;
    driver_clear_errors();
    REAL(glBlitFramebuffer, rect.x, rect.y, right, top, rect.x, rect.y, right, top, buffers, GL_NEAREST);
    check_errors(bench);
}

static void blit_color(Bench *bench, const Storage *to, int index, GLenum from, Rect rect)
{
    REAL(glReadBuffer, from);
    storage_choose_colors(to, index);
    blit(bench, rect, GL_COLOR_BUFFER_BIT);
    storage_choose_colors(to, EVERY_COLOR);
}

static void copy_canvas(Bench *bench, GLuint original, Rect rect, GLbitfield buffers, Undo *undo)
{
    const Canvas *canvas = bench->canvas;
    change_framebuffer(undo, GL_DRAW_FRAMEBUFFER, bench->storage.framebuffer);
    change_framebuffer(undo, GL_READ_FRAMEBUFFER, original);
    UNDO(undo, glReadBuffer, {driver_integer(GL_READ_BUFFER)});
    for (int i = 0; buffers & GL_COLOR_BUFFER_BIT && i < canvas->color_count; i++) {
        const CanvasColor *color = &canvas->colors[i];
        GLenum buffer = !canvas->is_surface ? color->buffer : color->key.layer ? GL_FRONT : GL_BACK;
        blit_color(bench, &bench->storage, color->index, buffer, rect);
    }
    /* Drivers copy the two together much faster than either alone. */
    if (buffers & ~GL_COLOR_BUFFER_BIT)
        blit(bench, rect, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

/* The helper finds the framebuffers only on a driver that shares them, as those with ES 1 do. */
static EglHandle copying_context(Bench *bench)
{
    const PlayedContext *context = bench->player->context;
    if (is_modern(&context->actual))
        return context->handle;
    if (!bench->helper)
        bench->helper = context_create_helper(bench->player, context->config, context->handle);
    REAL(glFinish);
    return bench->helper;
}

void bench_load(Bench *bench, Rect rect, GLbitfield buffers)
{
    if (bench->has_failed || !buffers)
        return;
    Player *player = bench->player;
    GLuint original = driver_integer(GL_DRAW_FRAMEBUFFER_BINDING);
    bool is_lent = surfaces_lend_drawn(player, copying_context(bench));
    Undo undo = {0};
    clear_the_way(&undo, target_of(bench));
    copy_canvas(bench, original, rect, buffers, &undo);
    undo_all(&undo);
    if (is_lent) {
        REAL(glFinish);
        contexts_unbind(player);
        contexts_bind(player);
    }
}

static void fill_color(const Bench *bench, int index, Undo *undo)
{
    static const GLfloat reals[4] = {0.29F, 0.62F, 0.43F, 1};
    static const GLint integers[4] = {77, 101, 43, 1};
    NumberType number = format_find(bench->storage.layout.colors[index])->number;
    if (number == NUMBER_INT) {
        REAL(glClearBufferiv, GL_COLOR, index, integers);
    } else if (number == NUMBER_UINT) {
        REAL(glClearBufferuiv, GL_COLOR, index, integers);
    } else if (is_modern(target_of(bench))) {
        REAL(glClearBufferfv, GL_COLOR, index, reals);
    } else {
        GLfloat old[4] = {0};
        REAL(glGetFloatv, GL_COLOR_CLEAR_VALUE, old);
        UNDO(undo, glClearColor, {.f = old[0]}, {.f = old[1]}, {.f = old[2]}, {.f = old[3]});
        REAL(glClearColor, reals[0], reals[1], reals[2], reals[3]);
        REAL(glClear, GL_COLOR_BUFFER_BIT);
    }
}

void bench_fill(Bench *bench, Rect rect)
{
    if (bench->has_failed)
        return;
    const Canvas *canvas = bench->canvas;
    Undo undo = {0};
    bench_bind(bench, &undo);
    clear_the_way(&undo, target_of(bench));
    change_color_masks(&undo, target_of(bench), true);
    if (!rects_equal(rect, canvas->bounds))
        change_scissor(&undo, target_of(bench), rect);
    for (int i = 0; i < canvas->color_count; i++)
        fill_color(bench, canvas->colors[i].index, &undo);
    undo_all(&undo);
    for (int i = 0; i < canvas->color_count && !bench->knows_backdrops; i++) {
        int index = canvas->colors[i].index;
        if (bench_read(bench, index, (Rect){rect.x, rect.y, 1, 1}, &bench->after))
            memcpy(bench->backdrops[index], bench->after.words, bench->after.stride * sizeof(uint32_t));
    }
    bench->knows_backdrops = !bench->has_failed;
}

static void change_packing(Undo *undo, const Target *target)
{
    static const GLenum offsets[] = {GL_PACK_ROW_LENGTH,  GL_PACK_SKIP_PIXELS,
                                     GL_PACK_SKIP_ROWS,   GL_PACK_SWAP_BYTES,
                                     GL_PACK_INVERT_MESA, GL_PACK_REVERSE_ROW_ORDER_ANGLE};
    static const GLenum transfers[] = {GL_RED_SCALE,   GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE,
                                       GL_DEPTH_SCALE, GL_RED_BIAS,    GL_GREEN_BIAS, GL_BLUE_BIAS,
                                       GL_ALPHA_BIAS,  GL_DEPTH_BIAS,  GL_MAP_COLOR};
    enum { SCALES = 5 };
    change_buffer(undo, GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING, 0);
    UNDO(undo, glPixelStorei, {GL_PACK_ALIGNMENT}, {driver_integer(GL_PACK_ALIGNMENT)});
    REAL(glPixelStorei, GL_PACK_ALIGNMENT, 1);
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        UNDO(undo, glPixelStorei, {offsets[i]}, {driver_integer(offsets[i])});
        REAL(glPixelStorei, offsets[i], 0);
    }
    for (size_t i = 0; i < COUNT_OF(transfers) && !target->es && !target->core; i++) {
        GLfloat neutral = i < SCALES ? 1 : 0, old = neutral;
        REAL(glGetFloatv, transfers[i], &old);
        UNDO(undo, glPixelTransferf, {transfers[i]}, {.f = old});
        REAL(glPixelTransferf, transfers[i], neutral);
    }
}

/* Samples are resolved first. An `index` of EVERY_COLOR is for the depth. */
static void prepare_to_read(Bench *bench, int index, Rect rect, Undo *undo)
{
    const Target *target = target_of(bench);
    change_framebuffer(undo, is_modern(target) ? GL_READ_FRAMEBUFFER : GL_FRAMEBUFFER,
                       bench->storage.framebuffer);
    if (bench->storage.layout.samples) {
        clear_the_way(undo, target);
        change_framebuffer(undo, GL_DRAW_FRAMEBUFFER, bench->resolved.framebuffer);
        if (index == EVERY_COLOR)
            blit(bench, rect, GL_DEPTH_BUFFER_BIT);
        else
            blit_color(bench, &bench->resolved, index, GL_COLOR_ATTACHMENT0 + index, rect);
        REAL(glBindFramebuffer, GL_READ_FRAMEBUFFER, bench->resolved.framebuffer);
    }
    if (is_modern(target))
        REAL(glReadBuffer, index == EVERY_COLOR ? GL_NONE : GL_COLOR_ATTACHMENT0 + index);
    change_packing(undo, target);
    driver_clear_errors();
}

static bool sheet_fit(Sheet *sheet, Rect rect, const Format *format, bool es)
{
    bool is_bytes = format->number == NUMBER_UNORM && (es || format->red <= 8);
    sheet->rect = rect;
    sheet->stride = is_bytes ? 1 : 4;
    sheet->number = is_bytes || format_is_integer(format) ? format->number : NUMBER_FLOAT;
    size_t needed = (size_t)rect.width * rect.height * sheet->stride;
    if (needed > sheet->capacity) {
        free(sheet->words);
        sheet->words = needed <= LARGEST_SHEET ? malloc(needed * sizeof(uint32_t)) : NULL;
        sheet->capacity = sheet->words ? needed : 0;
    }
    return sheet->words != NULL;
}

bool bench_read(Bench *bench, int index, Rect rect, Sheet *sheet)
{
    static const GLenum types[] = {[NUMBER_UNORM] = GL_UNSIGNED_BYTE,
                                   [NUMBER_FLOAT] = GL_FLOAT,
                                   [NUMBER_INT] = GL_INT,
                                   [NUMBER_UINT] = GL_UNSIGNED_INT};
    if (!bench->has_failed)
        bench->has_failed =
            !sheet_fit(sheet, rect, format_find(bench->storage.layout.colors[index]), target_of(bench)->es);
    if (bench->has_failed)
        return false;
    Undo undo = {0};
    prepare_to_read(bench, index, rect, &undo);
    REAL(glReadPixels, rect.x, rect.y, rect.width, rect.height,
         sheet->number >= NUMBER_INT ? GL_RGBA_INTEGER : GL_RGBA, types[sheet->number], sheet->words);
    check_errors(bench);
    undo_all(&undo);
    return !bench->has_failed;
}

void sheet_color(const Sheet *sheet, const uint32_t *pixel, double color[4])
{
    static const Type types[] = {[NUMBER_UNORM] = TYPE_UINT8,
                                 [NUMBER_FLOAT] = TYPE_FLOAT,
                                 [NUMBER_INT] = TYPE_INT32,
                                 [NUMBER_UINT] = TYPE_UINT32};
    for (int i = 0; i < 4; i++) {
        Value value = data_element(&(Data){pixel}, types[sheet->number], i);
        color[i] = sheet->number == NUMBER_FLOAT ? value.f : (double)value.i;
        if (sheet->number == NUMBER_UNORM)
            color[i] /= UINT8_MAX;
    }
}

/* ES reads depth only with NV_read_depth, and then only in the type of its format. */
static bool read_depth(Bench *bench, Rect pixel, double *depth)
{
    bool is_float = format_find(bench->storage.layout.depth_stencil)->number == NUMBER_FLOAT;
    Value value = {0};
    Undo undo = {0};
    prepare_to_read(bench, EVERY_COLOR, pixel, &undo);
    REAL(glReadPixels, pixel.x, pixel.y, 1, 1, GL_DEPTH_COMPONENT, is_float ? GL_FLOAT : GL_UNSIGNED_INT,
         &value);
    bool is_read = REAL(glGetError) == GL_NO_ERROR;
    undo_all(&undo);
    *depth = is_float ? value.f : (double)value.u / UINT32_MAX;
    return is_read;
}

PixelValue bench_sample(Bench *bench, int x, int y)
{
    const Canvas *canvas = bench->canvas;
    Rect pixel = {x, y, 1, 1};
    PixelValue value = {0};
    bool has_depth = canvas->depth.identity && bench->storage.layout.depth_stencil;
    bench_load(bench, pixel, GL_COLOR_BUFFER_BIT | (has_depth ? GL_DEPTH_BUFFER_BIT : 0));
    value.has_color = canvas->color_count && bench_read(bench, canvas->colors[0].index, pixel, &bench->after);
    if (value.has_color)
        sheet_color(&bench->after, bench->after.words, value.color);
    value.has_depth = has_depth && !bench->has_failed && read_depth(bench, pixel, &value.depth);
    return value;
}
