#include "tools/why/flow.h"

#include <string.h>

#include "tools/why/explanation.h"

/* In a larger area, which a trace need only claim, no pixel counts as covered. */
enum { MOST_FOLLOWED_PIXELS = 8192 * 8192 };

/* When a frame gets to this many runs, only those that nothing has covered are kept, up to half as many. */
enum { MOST_KEPT_RUNS = 1 << 22 };

Operation *flow_add_operation(Flow *flow, OperationKind kind)
{
    flow->operations =
        grow_array(flow->operations, &flow->operation_capacity, flow->operation_count + 1, sizeof(Operation));
    Operation *operation = &flow->operations[flow->operation_count++];
    *operation = (Operation){
        kind, {.cause = CAUSE_VISIBLE}, .image = NOWHERE, .harm = CAUSE_VISIBLE, .reader = NOWHERE};
    return operation;
}

void flow_retract(Flow *flow)
{
    explanation_free(&flow->operations[--flow->operation_count].said);
    while (flow->reading_count && flow->readings[flow->reading_count - 1].operation == flow->operation_count)
        flow->reading_count--;
}

bool flow_read(Flow *flow, ImageKey key)
{
    size_t before = flow->reading_count;
    for (size_t image = 0; image < flow->image_count; image++) {
        if (!keys_share_object(flow->images[image].key, key))
            continue;
        flow->readings =
            grow_array(flow->readings, &flow->reading_capacity, flow->reading_count + 1, sizeof(Reading));
        flow->readings[flow->reading_count++] = (Reading){flow->operation_count - 1, image};
    }
    return flow->reading_count > before;
}

size_t flow_find(const Flow *flow, ImageKey key)
{
    for (size_t image = 0; image < flow->image_count; image++)
        if (memcmp(&flow->images[image].key, &key, sizeof key) == 0)
            return image;
    return NOWHERE;
}

size_t flow_image(Flow *flow, const Context *context, ImageKey key)
{
    size_t index = flow_find(flow, key);
    if (index != NOWHERE)
        return index;
    flow->images = grow_array(flow->images, &flow->image_capacity, flow->image_count + 1, sizeof(FlowImage));
    FlowImage *image = &flow->images[flow->image_count];
    const Surface *surface = context->draw_surface;
    *image = (FlowImage){key, .is_shown = key.kind == OBJECT_NONE && surface && surface->fact.window,
                         .onward = NOWHERE};
    describe_image(&image->name, context, key);
    return flow->image_count++;
}

static void add_coverer(Operation *operation, size_t coverer)
{
    for (size_t i = 0; i < operation->coverer_count; i++)
        if (operation->coverers[i] == coverer)
            return;
    if (operation->coverer_count < MAX_COVERERS)
        operation->coverers[operation->coverer_count++] = coverer;
}

/* For each pixel of `bounds`, the next operation that replaces it, or 0, since the first has nothing to
 * cover. */
typedef struct Covers {
    uint32_t *operations;
    Rect bounds;
} Covers;

static uint32_t *covers_at(Covers covers, int x, int y)
{
    return covers.operations + (size_t)(y - covers.bounds.y) * covers.bounds.width + (x - covers.bounds.x);
}

/* `left` gets the pixels that nothing covers, unless it is null. */
static void cover_stroke(Operation *operation, Stroke *stroke, Covers covers, Coverage *left)
{
    const Coverage *changed = &stroke->imprint.changed;
    uint32_t last = 0;
    for (const PixelRun *run = changed->runs; run < changed->runs + changed->count; run++) {
        const uint32_t *cover = covers_at(covers, run->x, run->y);
        for (int start = 0, end = 0; start < run->length; start = end) {
            while (end < run->length && cover[end] == cover[start])
                end++;
            if (cover[start]) {
                stroke->lasting -= end - start;
                last = cover[start] > last ? cover[start] : last;
                add_coverer(operation, cover[start]);
            } else if (left) {
                coverage_add(left, (Rect){run->x + start, run->y, end - start, 1});
            }
        }
    }
    if (last && !stroke->lasting)
        stroke->ends_at = last;
    if (stroke->image == operation->image)
        operation->lasting = stroke->lasting;
}

static void add_covers(Covers covers, const Stroke *stroke)
{
    const Coverage *replaced = &stroke->imprint.replaced;
    for (const PixelRun *run = replaced->runs; run < replaced->runs + replaced->count; run++) {
        Rect row = rect_intersection((Rect){run->x, run->y, run->length, 1}, covers.bounds);
        for (int x = row.x; x < row.x + row.width; x++)
            *covers_at(covers, x, row.y) = (uint32_t)stroke->operation;
    }
}

static void cover_image(Flow *flow, size_t image, size_t room)
{
    Rect bounds = flow->images[image].bounds;
    size_t area = (size_t)bounds.width * bounds.height;
    Covers covers = {area <= MOST_FOLLOWED_PIXELS ? calloc(area + 1, sizeof(uint32_t)) : NULL, bounds};
    for (size_t i = flow->stroke_count; i-- > 0;) {
        Stroke *stroke = &flow->strokes[i];
        if (stroke->image != image)
            continue;
        Coverage left = {0};
        if (covers.operations) {
            cover_stroke(&flow->operations[stroke->operation], stroke, covers,
                         flow->kept_runs < room ? &left : NULL);
            add_covers(covers, stroke);
        }
        imprint_free(&stroke->imprint);
        stroke->imprint.changed = left;
        flow->kept_runs += left.capacity;
    }
    free(covers.operations);
}

/* Lays the strokes over one another. Each image's latest keep their uncovered pixels while there is `room`
 * for runs; those of the others can no longer be found to be covered. */
static void cover_strokes(Flow *flow, size_t room)
{
    flow->kept_runs = 0;
    for (size_t image = 0; image < flow->image_count; image++)
        cover_image(flow, image, room);
}

void flow_write(Flow *flow, size_t image, Imprint *imprint)
{
    if (flow->kept_runs > MOST_KEPT_RUNS)
        cover_strokes(flow, MOST_KEPT_RUNS / 2);
    uint64_t pixels = imprint->changed.pixels;
    flow->strokes = grow_array(flow->strokes, &flow->stroke_capacity, flow->stroke_count + 1, sizeof(Stroke));
    flow->strokes[flow->stroke_count++] = (Stroke){flow->operation_count - 1,
                                                   image,
                                                   !pixels && imprint->replaced.pixels,
                                                   pixels,
                                                   pixels,
                                                   NOWHERE,
                                                   *imprint};
    flow->kept_runs += imprint->changed.capacity + imprint->replaced.capacity;
    flow->images[image].bounds = rect_union(flow->images[image].bounds, imprint->changed.bounds);
    *imprint = (Imprint){0};
}

/* The next operations that read an image. */
typedef struct NextReaders {
    size_t any, shown;
} NextReaders;

static void settle_stroke(Flow *flow, const Stroke *stroke, NextReaders next)
{
    Operation *operation = &flow->operations[stroke->operation];
    if (flow->images[stroke->image].is_shown && stroke->ends_at == NOWHERE) {
        operation->is_shown = true;
        operation->reader = NOWHERE;
    } else if (!operation->is_shown && next.shown != NOWHERE && next.shown <= stroke->ends_at) {
        operation->is_shown = true;
        operation->reader = next.shown;
    } else if (!operation->is_shown && next.any <= stroke->ends_at && next.any < operation->reader) {
        operation->reader = next.any;
    }
    if (stroke->ends_at == NOWHERE && !operation->lasting)
        operation->lasting = stroke->pixels;
}

static void settle_reading(Flow *flow, const Reading *reading, NextReaders *next)
{
    const Operation *operation = &flow->operations[reading->operation];
    FlowImage *image = &flow->images[reading->image];
    next->any = reading->operation;
    if (operation->is_shown)
        next->shown = reading->operation;
    if (!image_feeds_window(image) && operation->image != NOWHERE &&
        image_feeds_window(&flow->images[operation->image]))
        image->onward = reading->operation;
}

void flow_settle(Flow *flow)
{
    cover_strokes(flow, 0);
    NextReaders *next = allocate(flow->image_count + 1, sizeof *next);
    for (size_t image = 0; image < flow->image_count; image++)
        next[image] = (NextReaders){NOWHERE, NOWHERE};
    size_t stroke = flow->stroke_count, reading = flow->reading_count;
    for (size_t operation = flow->operation_count; operation-- > 0;) {
        for (; stroke && flow->strokes[stroke - 1].operation == operation; stroke--)
            if (!flow->strokes[stroke - 1].only_covers)
                settle_stroke(flow, &flow->strokes[stroke - 1], next[flow->strokes[stroke - 1].image]);
        for (; reading && flow->readings[reading - 1].operation == operation; reading--)
            settle_reading(flow, &flow->readings[reading - 1], &next[flow->readings[reading - 1].image]);
    }
    free(next);
}

void flow_free(Flow *flow)
{
    for (size_t i = 0; i < flow->operation_count; i++)
        explanation_free(&flow->operations[i].said);
    for (size_t i = 0; i < flow->image_count; i++)
        text_free(&flow->images[i].name);
    for (size_t i = 0; i < flow->stroke_count; i++)
        imprint_free(&flow->strokes[i].imprint);
    free(flow->operations);
    free(flow->images);
    free(flow->strokes);
    free(flow->readings);
}
