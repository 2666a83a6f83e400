#include "tools/why/lab/experiment.h"

#include <string.h>

#include "tools/why/lab/positions.h"
#include "tools/why/lab/survey.h"

#define DEPTH_AND_STENCIL (FAULT_BIT(FAULT_DEPTH) | FAULT_BIT(FAULT_STENCIL))

/* Lifting one of these changes the fragments' colours. */
#define SHADING_STAGES (FAULT_BIT(FAULT_SHADER) | FAULT_BIT(FAULT_ASSEMBLY_PROGRAM))

/* Whether anything of the draw is left, with some stages lifted. */
typedef bool Survives(Experiment *experiment, Faults lifted);

static bool any_fragment(Experiment *experiment, Faults lifted)
{
    return has_fragments(experiment, experiment->specimen->batch, lifted);
}

/* Blending may spare the backdrop and not the canvas. */
static void survey(Experiment *experiment, Faults lifted, Evidence *evidence)
{
    Rect bounds = survey_bounds(experiment, lifted);
    survey_imprints(experiment, lifted, rect_is_empty(bounds) ? experiment->specimen->region : bounds,
                    evidence);
}

static uint64_t count_changes(Experiment *experiment, Faults lifted)
{
    Evidence trial = {0};
    if (lifted & FAULT_BIT(FAULT_COLOR_MASK) || !mask_is_closed(experiment))
        survey(experiment, lifted, &trial);
    uint64_t pixels = trial.pixels;
    evidence_free(&trial);
    return pixels;
}

static bool any_change(Experiment *experiment, Faults lifted)
{
    return count_changes(experiment, lifted) != 0;
}

/* Of `suspects`, which leave nothing together and something when all are lifted: the first after which
 * nothing is left, and each later one that would leave nothing by itself. */
static Faults find_culprits(Experiment *experiment, Survives *survives, Faults suspects, Faults lifted)
{
    Faults later = 0, first = 0;
    for (Faults rest = suspects; rest; later |= first, rest &= ~first) {
        first = FAULT_BIT(63 - __builtin_clzll(rest));
        if (first == rest || survives(experiment, lifted | later | first))
            break;
    }
    Faults culprits = first;
    for (Faults rest = later; rest;) {
        Faults one = FAULT_BIT(take_fault(&rest));
        if (!survives(experiment, lifted | (suspects & ~one)))
            culprits |= one;
    }
    return culprits;
}

/* For fragments that pass the tests, with `lifted` out of their way, and change no pixel. */
static void examine_colors(Experiment *experiment, Faults lifted)
{
    Evidence *evidence = experiment->evidence;
    Faults suspects = experiment->stages & COLOR_STAGES;
    Evidence plain = {0};
    survey(experiment, lifted | suspects, &plain);
    evidence->is_flat = plain.is_flat;
    memcpy(evidence->color, plain.color, sizeof plain.color);
    if (plain.pixels) {
        evidence->pixels_without = plain.pixels;
        evidence->faults |= find_culprits(experiment, any_change, suspects, lifted);
    } else if (mask_is_closed(experiment)) {
        evidence->faults |= FAULT_BIT(FAULT_COLOR_MASK);
    } else if (plain.imprints[0].replaced.pixels || !(experiment->stages & FAULT_BIT(FAULT_SHADER))) {
        evidence->faults |= FAULT_BIT(FAULT_SAME_COLOR);
        evidence->pixels_without = plain.imprints[0].replaced.pixels;
    } else {
        /* With early fragment tests, a query counts what is then discarded. */
        evidence->faults |= FAULT_BIT(FAULT_SHADER);
    }
    evidence_free(&plain);
}

/* For a draw of which no fragment passes. */
static void examine_tests(Experiment *experiment, Faults suspects)
{
    Evidence *evidence = experiment->evidence;
    const Canvas *canvas = experiment->specimen->canvas;
    GLenum error = evidence->error;
    if (!suspects || !any_fragment(experiment, suspects)) {
        if (error)
            evidence->faults = FAULT_BIT(FAULT_ERROR);
        else
            examine_positions(experiment);
        evidence->error = error;
        return;
    }
    Faults culprits = evidence->faults = find_culprits(experiment, any_fragment, suspects, 0);
    if (culprits & SHADING_STAGES || !canvas->color_count || canvas->is_layered) {
        if (mask_is_closed(experiment))
            evidence->faults |= FAULT_BIT(canvas->color_count ? FAULT_COLOR_MASK : FAULT_DRAW_BUFFERS);
    } else if (!(evidence->pixels_without = count_changes(experiment, culprits)) &&
               any_fragment(experiment, culprits)) {
        examine_colors(experiment, culprits);
    }
}

static void examine_harms(Experiment *experiment, uint64_t reached)
{
    Evidence *evidence = experiment->evidence;
    const Faults solid = FAULT_BIT(FAULT_CULLING) | FAULT_BIT(FAULT_DEPTH);
    uint64_t inside = (experiment->stages & solid) == solid ? survey_inside(experiment) : 0;
    if (inside && 10 * inside >= 9 * evidence->imprints[0].changed.pixels) {
        evidence->harms = FAULT_BIT(FAULT_CULLING);
        evidence->harmed_pixels = inside;
    } else if (experiment->specimen->depth_is_stale && experiment->stages & FAULT_BIT(FAULT_DEPTH)) {
        uint64_t all = survey_count(experiment, survey_bounds(experiment, FAULT_BIT(FAULT_DEPTH)));
        if (10 * reached < 9 * all) {
            evidence->harms = FAULT_BIT(FAULT_DEPTH);
            evidence->harmed_pixels = all - reached;
        }
    }
}

/* Whether it changes any pixel. */
static bool take_imprints(Experiment *experiment, Faults lifted, Rect bounds)
{
    const Specimen *specimen = experiment->specimen;
    bool seeks_harms = specimen->curiosity == CURIOUS_OF_FAULTS && !lifted;
    uint64_t reached = seeks_harms && specimen->depth_is_stale ? survey_count(experiment, bounds) : 0;
    survey_imprints(experiment, lifted, bounds, experiment->evidence);
    if (experiment->evidence->pixels && seeks_harms)
        examine_harms(experiment, reached);
    return experiment->evidence->pixels != 0;
}

/* For fragments that pass the tests, and leave no mark on the backdrop. */
static void examine_unseen(Experiment *experiment)
{
    Evidence *evidence = experiment->evidence;
    const Specimen *specimen = experiment->specimen;
    if (!specimen->canvas->color_count) {
        evidence->faults = FAULT_BIT(FAULT_DRAW_BUFFERS);
    } else if (specimen->canvas->is_layered && mask_is_closed(experiment)) {
        evidence->faults = FAULT_BIT(FAULT_COLOR_MASK);
    } else if (specimen->canvas->is_layered) {
        evidence->obstacle = "its fragments pass every test, and go into layers, which cannot be compared";
    } else {
        /* The bench's depth is not quite the canvas's where it had to be resolved or turned upside down. */
        bool is_lost =
            experiment->stages & DEPTH_AND_STENCIL && rect_is_empty(survey_bounds(experiment, COLOR_STAGES));
        Faults lifted = is_lost ? DEPTH_AND_STENCIL : 0;
        if (!mask_is_closed(experiment))
            survey(experiment, lifted, evidence);
        if (!evidence->pixels)
            examine_colors(experiment, lifted);
    }
}

/* False when no fragment passes the tests. */
static bool examine_on_bench(Experiment *experiment)
{
    Rect bounds = survey_bounds(experiment, 0);
    bool is_seen = !rect_is_empty(bounds);
    if ((is_seen && take_imprints(experiment, 0, bounds)) ||
        experiment->specimen->curiosity == CURIOUS_OF_PIXELS)
        return true;
    if (is_seen)
        examine_colors(experiment, 0);
    else if (any_fragment(experiment, 0))
        examine_unseen(experiment);
    else
        return false;
    return true;
}

void experiment_run(Experiment *experiment)
{
    const Specimen *specimen = experiment->specimen;
    experiment->stages = find_stages(experiment);
    Faults tests = experiment->stages & ~COLOR_STAGES;
    if (specimen->curiosity == CURIOUS_OF_ONE_PIXEL) {
        tests &= ~FAULTS_BEFORE(FAULT_CULLING);
        experiment->evidence->misses_region = !any_fragment(experiment, tests);
        if (experiment->evidence->misses_region)
            return;
    }
    bool is_lost =
        experiment->follows_loss && specimen->curiosity != CURIOUS_OF_PIXELS && !any_fragment(experiment, 0);
    experiment->follows_loss = is_lost || !examine_on_bench(experiment);
    if (experiment->follows_loss)
        examine_tests(experiment, tests);
}
