/* The examiner's work on one draw: the experiment, the draw itself, and the words. */
#include "tools/why/examiner.h"
#include "tools/why/wording.h"

static void play_batch(Examiner *examiner, Operation *hearing)
{
    const Batch *batch = &examiner->batch;
    examiner->hearing = hearing;
    examiner->heard_of_texture = false;
    for (const BatchItem *item = batch->items; item < batch->items + batch->count; item++) {
        if (item->array)
            player_fact(examiner->player, item->array);
        else
            examiner_play(examiner, item->call);
    }
    examiner->hearing = NULL;
}

static void dismiss(Examiner *examiner, Cause cause, const char *lead, const char *reason)
{
    Operation *operation = examiner_add_operation(examiner, OPERATION_DRAW, examiner->batch_by);
    operation->said.cause = cause;
    text_printf(&operation->said.message, "%s: %s", lead, reason);
    play_batch(examiner, operation);
}

static bool is_stale(const Examiner *examiner, ImageKey image, GLbitfield buffer)
{
    return image.identity && clears_find(&examiner->clears, image, buffer).by.n <= examiner->earlier_draw;
}

/* With an empty region, the draw does not matter. */
static Specimen specimen_of(Examiner *examiner, const Operation *operation, const Canvas *canvas)
{
    Specimen specimen = {&examiner->batch,
                         follower_context(examiner->follower),
                         canvas,
                         canvas->bounds,
                         CURIOUS_OF_FAULTS,
                         examiner->earlier_draw &&
                             is_stale(examiner, canvas->colors[0].key, GL_COLOR_BUFFER_BIT),
                         is_stale(examiner, canvas->depth, GL_DEPTH_BUFFER_BIT)};
    bool passes_on = examiner_follow_reads(examiner, examiner->batch.first);
    if (examiner->inquiry->about == ABOUT_PIXEL) {
        specimen.curiosity = CURIOUS_OF_ONE_PIXEL;
        specimen.region = examiner_pixel(examiner, canvas);
    } else if (!operation->is_wanted && !passes_on) {
        specimen.curiosity = CURIOUS_OF_PIXELS;
        specimen.region = examiner_watched(examiner, canvas);
    }
    return specimen;
}

static void record_imprints(Examiner *examiner, Operation *operation, const Specimen *specimen,
                            Evidence *evidence)
{
    Flow *flow = &examiner->flow;
    const Canvas *canvas = specimen->canvas;
    bool only_covers = specimen->curiosity == CURIOUS_OF_PIXELS;
    for (int i = 0; i < canvas->color_count; i++) {
        Imprint *imprint = &evidence->imprints[i];
        size_t image = flow_image(flow, specimen->context, canvas->colors[i].key);
        if (!i)
            operation->image = image;
        flow->images[image].draws++;
        flow->images[image].changing_draws +=
            evidence->obstacle || (evidence->pixels && !evidence->changes_only_alpha);
        if (only_covers || evidence->obstacle)
            coverage_free(&imprint->changed);
        /* A draw that leaves the colour as it is must not take the pixels from the one that gave it. */
        if (evidence->obstacle || !evidence->pixels)
            coverage_free(&imprint->replaced);
        if (imprint->changed.pixels || imprint->replaced.pixels || (evidence->obstacle && !only_covers))
            flow_write(flow, image, imprint);
    }
    flow->has_aliases |= canvas->has_aliases && !only_covers;
    if (!only_covers)
        examiner_follow_stores(examiner, specimen->batch->first);
}

static bool is_black(const Evidence *evidence)
{
    return evidence->is_flat && evidence->color[0] == 0 && evidence->color[1] == 0 && evidence->color[2] == 0;
}

static void conclude(Examiner *examiner, Operation *operation, const Specimen *specimen,
                     const Evidence *evidence)
{
    word_evidence(&(Dossier){examiner->follower, &examiner->origins, &examiner->clears, specimen, evidence,
                             examiner->earlier_draw, &operation->said});
    operation->changes_only_alpha = evidence->changes_only_alpha;
    operation->meets_stale_depth = specimen->depth_is_stale;
    operation->is_blackened = is_black(evidence) && examiner->heard_of_texture;
    if (evidence->harms)
        operation->harm = fault_info(__builtin_ctzll(evidence->harms)).cause;
    if (!specimen->canvas->is_surface)
        operation->bound_at = specimen->context->framebuffer.draw_bound_at;
}

static PixelValue sample(Examiner *examiner, const Specimen *specimen)
{
    if (specimen->curiosity != CURIOUS_OF_ONE_PIXEL || !lab_is_ready(examiner->lab))
        return (PixelValue){0};
    return lab_sample(examiner->lab, specimen->context, specimen->canvas, specimen->region.x,
                      specimen->region.y);
}

static void examine(Examiner *examiner, const Context *context)
{
    Operation *operation = examiner_add_operation(examiner, OPERATION_DRAW, examiner->batch_by);
    Canvas canvas = canvas_of(context, context->framebuffer.draw);
    Specimen specimen = specimen_of(examiner, operation, &canvas);
    bool is_about_all = specimen.curiosity == CURIOUS_OF_FAULTS;
    Evidence evidence = {.misses_region = true};
    if (is_about_all || !rect_is_empty(specimen.region))
        lab_examine(examiner->lab, &specimen, &evidence);
    if (!is_about_all && evidence.misses_region) {
        flow_retract(&examiner->flow);
        play_batch(examiner, NULL);
        return;
    }
    operation->before = sample(examiner, &specimen);
    record_imprints(examiner, operation, &specimen, &evidence);
    play_batch(examiner, operation);
    operation->after = sample(examiner, &specimen);
    if (specimen.curiosity != CURIOUS_OF_PIXELS)
        conclude(examiner, operation, &specimen, &evidence);
    evidence_free(&evidence);
}

void examine_batch(Examiner *examiner, const char *obstacle)
{
    const Context *context = follower_context(examiner->follower);
    examiner->is_examining |= examiner_wants(examiner, examiner->batch_by);
    if (!examiner->is_examining)
        play_batch(examiner, NULL);
    else if (obstacle)
        dismiss(examiner, CAUSE_UNKNOWN, "could not be judged", obstacle);
    else if (!context)
        dismiss(examiner, CAUSE_REFUSED, "drew nothing", "its thread has no current context");
    else if (!lab_is_ready(examiner->lab))
        dismiss(examiner, CAUSE_REFUSED, "drew nothing", "an earlier glBegin has had no glEnd");
    else
        examine(examiner, context);
    batch_clear(&examiner->batch);
}
