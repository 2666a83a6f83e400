#include "tools/why/lab/survey.h"

#include <string.h>

enum { RGB_BYTES = 0xFFFFFF };

#define COVERAGE_STAGES                                                                                      \
    (FAULT_BIT(FAULT_ALPHA_TO_COVERAGE) | FAULT_BIT(FAULT_SAMPLE_COVERAGE) | FAULT_BIT(FAULT_SAMPLE_MASK))

static inline bool same_rgb(const uint32_t *one, const uint32_t *other, int stride)
{
    if (stride == 1)
        return !((*one ^ *other) & RGB_BYTES);
    return one[0] == other[0] && one[1] == other[1] && one[2] == other[2];
}

static inline bool same_rgba(const uint32_t *one, const uint32_t *other, int stride)
{
    return stride == 1 ? *one == *other : same_rgb(one, other, stride) && one[3] == other[3];
}

static GLbitfield tested_buffers(const Experiment *experiment, Faults lifted)
{
    Faults tests = experiment->stages & ~lifted;
    return (tests & (FAULT_BIT(FAULT_DEPTH) | FAULT_BIT(FAULT_DEPTH_BOUNDS)) ? GL_DEPTH_BUFFER_BIT : 0) |
           (tests & FAULT_BIT(FAULT_STENCIL) ? GL_STENCIL_BUFFER_BIT : 0);
}

static Rect bounds_of_difference(const Sheet *sheet, const uint32_t *backdrop)
{
    Rect all = sheet->rect, bounds = {0};
    int stride = sheet->stride;
    for (int y = all.y; y < all.y + all.height; y++) {
        const uint32_t *row = sheet_at(sheet, all.x, y);
        /* Most rows are plain, and so equal to themselves moved by a pixel. */
        if (same_rgba(row, backdrop, stride) &&
            memcmp(row, row + stride, (size_t)(all.width - 1) * stride * sizeof *row) == 0)
            continue;
        int first = 0, last = all.width - 1;
        while (same_rgba(row + first * stride, backdrop, stride))
            first++;
        while (same_rgba(row + last * stride, backdrop, stride))
            last--;
        bounds = rect_union(bounds, (Rect){all.x + first, y, last - first + 1, 1});
    }
    return bounds;
}

static Rect find_bounds(Experiment *experiment, const Batch *batch, Faults lifted)
{
    Bench *bench = experiment->bench;
    const Canvas *canvas = bench->canvas;
    Rect region = experiment->specimen->region, bounds = {0};
    if (!canvas->color_count || canvas->is_layered)
        return bounds;
    bench_fill(bench, region);
    bench_load(bench, region, tested_buffers(experiment, lifted));
    paint(experiment, batch, lifted, region);
    for (int i = 0; i < canvas->color_count; i++) {
        int index = canvas->colors[i].index;
        if (bench_read(bench, index, region, &bench->over_backdrop[i]))
            bounds =
                rect_union(bounds, bounds_of_difference(&bench->over_backdrop[i], bench->backdrops[index]));
    }
    return bench->has_failed ? (Rect){0} : bounds;
}

Rect survey_bounds(Experiment *experiment, Faults lifted)
{
    return find_bounds(experiment, experiment->specimen->batch, lifted);
}

bool has_fragments(Experiment *experiment, const Batch *batch, Faults lifted)
{
    if (is_modern(experiment->target))
        return count_fragments(experiment, batch, lifted);
    return !rect_is_empty(find_bounds(experiment, batch, lifted | COLOR_STAGES));
}

static uint64_t count_in_run(const Bench *bench, PixelRun run)
{
    const Sheet *sheet = &bench->over_backdrop[0];
    const uint32_t *backdrop = bench->backdrops[bench->canvas->colors[0].index];
    const uint32_t *pixel = sheet_at(sheet, run.x, run.y);
    uint64_t count = 0;
    for (int i = 0; i < run.length; i++, pixel += sheet->stride)
        count += !same_rgba(pixel, backdrop, sheet->stride);
    return count;
}

uint64_t survey_count(const Experiment *experiment, Rect bounds)
{
    uint64_t count = 0;
    for (int y = bounds.y; y < bounds.y + bounds.height; y++)
        count += count_in_run(experiment->bench, (PixelRun){bounds.x, y, bounds.width});
    return count;
}

static bool agrees_in_rgb(const Sheet *part, const Sheet *whole)
{
    Rect rect = part->rect;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            if (!same_rgb(sheet_at(part, x, y), sheet_at(whole, x, y), part->stride))
                return false;
    return true;
}

/* With multisampling, an opaque draw's edges look blended, so they would never cover the same edges of an
 * earlier draw. It is opaque if it comes out the same without blending, and thins out no coverage. */
static bool has_opaque_edges(Experiment *experiment, Faults lifted, Rect rect)
{
    Bench *bench = experiment->bench;
    const Canvas *canvas = bench->canvas;
    Faults stages = experiment->stages & ~lifted;
    if (!bench->storage.layout.samples || experiment->specimen->curiosity == CURIOUS_OF_ONE_PIXEL ||
        stages & COVERAGE_STAGES)
        return false;
    if (!(stages & COLOR_STAGES))
        return true;
    bench_fill(bench, rect);
    bench_load(bench, rect, tested_buffers(experiment, lifted));
    paint(experiment, experiment->specimen->batch, lifted | COLOR_STAGES, rect);
    for (int i = 0; i < canvas->color_count; i++)
        if (!bench_read(bench, canvas->colors[i].index, rect, &bench->after) ||
            !agrees_in_rgb(&bench->after, &bench->over_backdrop[i]))
            return false;
    return true;
}

/* The three pictures of one colour buffer. */
typedef struct Comparison {
    const Sheet *over_backdrop, *before, *after;
    const uint32_t *backdrop;
    bool sees_alpha, is_stale, has_opaque_edges;

    const uint32_t *color; /* of the first pixel that the draw reaches */
    bool has_other_colors, changes_rgb;
} Comparison;

/* Ends a run at `x` or begins one there, if need be. `start` is negative outside a run. */
static inline void follow_run(Coverage *coverage, int *start, bool is_inside, int x, int y)
{
    if (is_inside == (*start >= 0))
        return;
    if (!is_inside)
        coverage_add(coverage, (Rect){*start, y, x - *start, 1});
    *start = is_inside ? x : -1;
}

/* A program that does not clear finds its last frame's pixels, which are no reason to call a draw useless.
 * Inlined for each stride, so that each loop is a plain one. */
static inline __attribute__((always_inline)) void compare_row(Comparison *pictures, int y, int stride,
                                                              Imprint *imprint)
{
    static const uint32_t black[4];
    int x = pictures->after->rect.x, end = x + pictures->after->rect.width, changed_from = -1,
        replaced_from = -1;
    const uint32_t *plain = sheet_at(pictures->over_backdrop, x, y),
                   *before = sheet_at(pictures->before, x, y), *after = sheet_at(pictures->after, x, y);
    for (; x < end; x++, plain += stride, before += stride, after += stride) {
        bool is_changed = false, is_replaced = false;
        if (!same_rgba(plain, pictures->backdrop, stride) || !same_rgba(before, after, stride)) {
            is_replaced = pictures->has_opaque_edges || same_rgb(plain, after, stride);
            bool changes_rgb = !same_rgb(before, after, stride) ||
                               (pictures->is_stale && is_replaced && !same_rgb(after, black, stride));
            is_changed = changes_rgb || (pictures->sees_alpha && !same_rgba(before, after, stride));
            pictures->changes_rgb |= changes_rgb;
            pictures->color = pictures->color ? pictures->color : after;
            pictures->has_other_colors |= !same_rgb(pictures->color, after, stride);
        }
        follow_run(&imprint->changed, &changed_from, is_changed, x, y);
        follow_run(&imprint->replaced, &replaced_from, is_replaced, x, y);
    }
    follow_run(&imprint->changed, &changed_from, false, end, y);
    follow_run(&imprint->replaced, &replaced_from, false, end, y);
}

static void compare(Comparison *pictures, Imprint *imprint)
{
    Rect rect = pictures->after->rect;
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        if (pictures->after->stride == 1)
            compare_row(pictures, y, 1, imprint);
        else
            compare_row(pictures, y, 4, imprint);
    }
}

void survey_imprints(Experiment *experiment, Faults lifted, Rect rect, Evidence *evidence)
{
    Bench *bench = experiment->bench;
    const Canvas *canvas = bench->canvas;
    bool is_opaque = has_opaque_edges(experiment, lifted, rect);
    bench_load(bench, rect, GL_COLOR_BUFFER_BIT | tested_buffers(experiment, lifted));
    for (int i = 0; i < canvas->color_count; i++)
        bench_read(bench, canvas->colors[i].index, rect, &bench->before[i]);
    paint(experiment, experiment->specimen->batch, lifted, rect);
    bool changes_rgb = false;
    for (int i = 0;
         i < canvas->color_count && bench_read(bench, canvas->colors[i].index, rect, &bench->after); i++) {
        Comparison pictures = {&bench->over_backdrop[i],
                               &bench->before[i],
                               &bench->after,
                               bench->backdrops[canvas->colors[i].index],
                               !canvas->is_surface,
                               experiment->specimen->color_is_stale,
                               is_opaque};
        compare(&pictures, &evidence->imprints[i]);
        changes_rgb |= pictures.changes_rgb;
        if (evidence->imprints[i].changed.pixels > evidence->pixels)
            evidence->pixels = evidence->imprints[i].changed.pixels;
        if (!i && pictures.color) {
            evidence->is_flat = !pictures.has_other_colors;
            sheet_color(&bench->after, pictures.color, evidence->color);
        }
    }
    evidence->changes_only_alpha = evidence->pixels && !changes_rgb;
}

/* The bench's depth buffer has the draw by now. Faces that are drawn from both sides must not count. */
uint64_t survey_inside(Experiment *experiment)
{
    Bench *bench = experiment->bench;
    const Coverage *changed = &experiment->evidence->imprints[0].changed;
    GLint front = driver_integer(GL_FRONT_FACE), function = driver_integer(GL_DEPTH_FUNC);
    bool is_less = function == GL_LESS || function == GL_LEQUAL;
    if (!changed->pixels || !driver_integer(GL_DEPTH_WRITEMASK) ||
        !(is_less || function == GL_GREATER || function == GL_GEQUAL))
        return 0;
    bench_fill(bench, changed->bounds);
    REAL(glFrontFace, front == GL_CW ? GL_CCW : GL_CW);
    REAL(glDepthFunc, is_less ? GL_LESS : GL_GREATER);
    paint(experiment, experiment->specimen->batch, 0, changed->bounds);
    REAL(glDepthFunc, function);
    REAL(glFrontFace, front);
    uint64_t count = 0;
    if (bench_read(bench, bench->canvas->colors[0].index, changed->bounds, &bench->over_backdrop[0]))
        for (size_t i = 0; i < changed->count; i++)
            count += count_in_run(bench, changed->runs[i]);
    return count;
}
