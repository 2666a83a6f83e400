#include "tools/why/lead.h"

#include <inttypes.h>

#include "tools/why/explanation.h"

/* How unusual each cause is in a sound frame, where many draws are out of view or hidden. */
static const double suspicions[CAUSE_COUNT] = {
    [CAUSE_REFUSED] = 1,
    [CAUSE_EMPTY] = 0.5,
    [CAUSE_DISCARDED] = 0.6,
    [CAUSE_DEGENERATE] = 0.6,
    [CAUSE_CLIPPED] = 0.45,
    [CAUSE_VIEWPORT] = 1,
    [CAUSE_CULLED] = 0.9,
    [CAUSE_SCISSOR] = 1,
    [CAUSE_STENCIL] = 0.7,
    [CAUSE_DEPTH] = 0.45,
    [CAUSE_FRAGMENT_DISCARD] = 0.6,
    [CAUSE_MASKED] = 0.7,
    [CAUSE_BLEND] = 0.5,
    [CAUSE_SAME_COLOR] = 0.45,
    [CAUSE_OVERWRITTEN] = 0.45,
    [CAUSE_NOT_SHOWN] = 0.6,
};

/* Below this score, a frame that is not blank may well be as it was meant. */
static const double grave_score = 0.3;

/* A draw that was lost, or much of it, is charged to one cause in one image. */
typedef struct Charge {
    size_t operation; /* that shows the cause: the draw, or one that failed to pass it on */
    Cause cause;
    double suspicion;
} Charge;

static bool is_draw(const Operation *operation)
{
    return operation->kind == OPERATION_DRAW;
}

static Charge charge_of(const Flow *flow, size_t index)
{
    const Operation *operation = &flow->operations[index];
    while (operation->said.cause == CAUSE_NOT_SHOWN && operation->reader != NOWHERE) {
        size_t reader = operation->reader;
        while (!is_draw(&flow->operations[reader]) && flow->operations[reader].reader != NOWHERE)
            reader = flow->operations[reader].reader;
        if (!is_draw(&flow->operations[reader]))
            break;
        operation = &flow->operations[index = reader];
    }
    Cause cause = operation->harm != CAUSE_VISIBLE ? operation->harm : operation->said.cause;
    bool is_cleared =
        cause == CAUSE_OVERWRITTEN && flow->operations[operation->coverers[0]].kind == OPERATION_CLEAR;
    bool is_odd = is_cleared || (cause == CAUSE_DEPTH && operation->meets_stale_depth) ||
                  (cause == CAUSE_SAME_COLOR && operation->is_blackened);
    double suspicion = is_odd ? 1 : suspicions[cause];
    /* A pass for depth alone is meant to have no colour. One that leads nowhere cannot blank the frame. */
    if (operation->image == NOWHERE)
        suspicion *= cause <= CAUSE_EMPTY ? 1 : 0.1;
    else if (cause != CAUSE_NOT_SHOWN && !image_feeds_window(&flow->images[operation->image]))
        suspicion *= 0.5;
    return (Charge){index, cause, suspicion};
}

typedef struct Suspect {
    size_t image;
    Cause cause;
    size_t count;
    double score;
} Suspect;

static bool is_charged_to(const Flow *flow, Charge charge, const Suspect *suspect)
{
    return charge.cause == suspect->cause && flow->operations[charge.operation].image == suspect->image;
}

/* A stage is the more suspect, the more it takes of the draws that reach it. Passes with few draws of the
 * frame count for less. */
static Suspect worst_in(const Flow *flow, const Charge *charges, size_t count, size_t image)
{
    size_t counts[CAUSE_COUNT] = {0}, reached = 0;
    double sums[CAUSE_COUNT] = {0};
    for (const Charge *charge = charges; charge < charges + count; charge++) {
        if (flow->operations[charge->operation].image == image) {
            counts[charge->cause]++;
            sums[charge->cause] += charge->suspicion;
        }
    }
    Suspect worst = {image, CAUSE_VISIBLE};
    for (Cause cause = CAUSE_COUNT; cause-- > 0;) {
        reached += counts[cause];
        double score = sums[cause] / ((double)reached + (double)count / 4);
        if (score > 0 && score >= worst.score)
            worst = (Suspect){image, cause, counts[cause], score};
    }
    return worst;
}

/* The one in the middle is the likeliest to be like the others. */
static size_t example_of(const Flow *flow, const Charge *charges, const Suspect *suspect)
{
    for (size_t passed = 0;; charges++)
        if (is_charged_to(flow, *charges, suspect) && passed++ == (suspect->count - 1) / 2)
            return charges->operation;
}

/* An image that the operation reads, which was drawn into to no effect; or NOWHERE. Copies are seen through.
 */
static size_t barren_source(const Flow *flow, size_t operation)
{
    for (size_t i = flow->reading_count; i-- > 0;) {
        if (flow->readings[i].operation != operation)
            continue;
        size_t image = flow->readings[i].image;
        if (flow->images[image].draws && !flow->images[image].changing_draws)
            return image;
        for (size_t copy = operation; !flow->images[image].draws && copy-- > 0;)
            if (flow->operations[copy].image == image && flow->operations[copy].kind == OPERATION_TRANSFER)
                operation = copy;
    }
    return NOWHERE;
}

static Suspect choose(const Flow *flow, const Charge *charges, size_t count)
{
    Suspect worst = worst_in(flow, charges, count, NOWHERE);
    for (size_t image = 0; image < flow->image_count; image++) {
        Suspect each = worst_in(flow, charges, count, image);
        if (each.score > worst.score)
            worst = each;
    }
    for (size_t steps = 0; worst.count && steps < flow->image_count; steps++) {
        size_t source = barren_source(flow, example_of(flow, charges, &worst));
        Suspect earlier = source == NOWHERE ? (Suspect){0} : worst_in(flow, charges, count, source);
        if (!earlier.count)
            break;
        earlier.score = worst.score;
        worst = earlier;
    }
    return worst;
}

static void note_way_to_window(const Flow *flow, size_t image, Explanation *lead)
{
    while (image != NOWHERE && flow->images[image].onward != NOWHERE) {
        const Operation *onward = &flow->operations[flow->images[image].onward];
        text_printf(&lead->notes, "%s is taken to %s by ", text_string(&flow->images[image].name),
                    text_string(&flow->images[onward->image].name));
        describe_subject(&lead->notes, &onward->said);
        text_add(&lead->notes, "\n");
        image = onward->image;
    }
}

/* Adds the calls that many of the other draws blame too, as one that they all depend on is. */
static void blame_common_calls(const Flow *flow, const Charge *charges, size_t count, const Suspect *suspect,
                               Explanation *lead)
{
    enum { SAMPLES = 32 };
    const Explanation *samples[2 * SAMPLES];
    size_t taken = 0, passed = 0, stride = suspect->count / SAMPLES + 1;
    for (size_t i = 0; i < count; i++)
        if (is_charged_to(flow, charges[i], suspect) && passed++ % stride == 0)
            samples[taken++] = &flow->operations[charges[i].operation].said;
    for (size_t i = 0; i < taken; i++) {
        for (const uint64_t *n = samples[i]->calls; n < samples[i]->calls + samples[i]->call_count; n++) {
            size_t sharers = 0;
            for (size_t other = 0; other < taken; other++)
                sharers += explanation_blames(samples[other], *n);
            if (4 * sharers >= taken)
                explanation_blame(lead, *n);
        }
    }
}

/* The lead is the example's explanation, with its first line made the first note. */
static void adopt(Explanation *lead, const Explanation *example)
{
    *lead = explanation_copy(example);
    text_clear(&lead->notes);
    describe_subject(&lead->notes, example);
    text_printf(&lead->notes, ", %s\n%s", text_string(&example->message), text_string(&example->notes));
    text_clear(&lead->message);
}

static size_t count_visible(const Answer *answer)
{
    size_t visible = 0;
    for (size_t i = 0; i < answer->draw_count; i++)
        visible += answer->draws[i].cause == CAUSE_VISIBLE;
    return visible;
}

static void add_outlook(Text *text, const Answer *answer, const double *blank_color)
{
    text_printf(text, "frame %" PRIu64 " ", answer->frame);
    if (blank_color)
        text_printf(text, "is all %s%s", color_words(blank_color).text,
                    answer->draw_count ? "" : ", and has no draw");
    else if (answer->draw_count == 1)
        text_printf(text, "%s its one draw", count_visible(answer) ? "shows" : "does not show");
    else if (answer->draw_count)
        text_printf(text, "shows %zu of its %s", count_visible(answer),
                    counted(answer->draw_count, "draw").text);
    else
        text_add(text, "has no draw");
}

static void add_reason(Text *text, const Flow *flow, const Suspect *suspect, const Operation *example)
{
    static const char *const reasons[CAUSE_COUNT] = {
        [CAUSE_REFUSED] = "the driver refused",
        [CAUSE_EMPTY] = "there is nothing to draw in",
        [CAUSE_DISCARDED] = "nothing is rasterized of",
        [CAUSE_DEGENERATE] = "the primitives cover no area in",
        [CAUSE_CLIPPED] = "the primitives are out of view in",
        [CAUSE_VIEWPORT] = "the viewport leaves out",
        [CAUSE_CULLED] = "culling takes the faces of",
        [CAUSE_SCISSOR] = "the scissor test stops",
        [CAUSE_FRAGMENT_DISCARD] = "every fragment is discarded in",
        [CAUSE_STENCIL] = "the stencil test stops",
        [CAUSE_DEPTH] = "the depth test stops",
        [CAUSE_MASKED] = "the colour is masked in",
        [CAUSE_BLEND] = "blending hides",
        [CAUSE_SAME_COLOR] = "the colour that was there is drawn again by",
        [CAUSE_OVERWRITTEN] = "later calls cover",
        [CAUSE_NOT_SHOWN] = "nothing takes to the window",
    };
    bool is_stale = suspect->cause == CAUSE_DEPTH && example->meets_stale_depth;
    text_printf(text, "%s %s",
                is_stale ? "depth that was not cleared hides all or part of" : reasons[suspect->cause],
                counted(suspect->count, "draw").text);
    if (suspect->image != NOWHERE && !flow->images[suspect->image].is_shown)
        text_printf(text, " into %s", text_string(&flow->images[suspect->image].name));
}

/* The largest draw that shows, and that a texture made black; or null. */
static const Operation *blackened_draw(const Flow *flow)
{
    const Operation *largest = NULL;
    for (const Operation *each = flow->operations; each < flow->operations + flow->operation_count; each++)
        if (each->is_blackened && each->said.cause == CAUSE_VISIBLE &&
            (!largest || each->said.pixels > largest->said.pixels))
            largest = each;
    return largest;
}

void find_lead(const Flow *flow, const double *blank_color, Answer *answer)
{
    Charge *charges = allocate(flow->operation_count + 1, sizeof *charges);
    size_t count = 0;
    for (size_t i = 0; i < flow->operation_count; i++)
        if (is_draw(&flow->operations[i]))
            charges[count++] = charge_of(flow, i);
    Suspect suspect = choose(flow, charges, count);
    const Operation *blackened = blackened_draw(flow);
    Explanation *lead = &answer->lead;
    bool is_grave = suspect.score >= grave_score || ((blank_color || !count_visible(answer)) && !blackened);
    if (suspect.count && (is_grave || !blackened)) {
        const Operation *example = &flow->operations[example_of(flow, charges, &suspect)];
        adopt(lead, &example->said);
        lead->cause = suspect.cause;
        add_outlook(&lead->message, answer, blank_color);
        text_add(&lead->message, blank_color || !count_visible(answer) ? ": "
                                 : is_grave                            ? ", but "
                                                                       : ", and may be sound; ");
        add_reason(&lead->message, flow, &suspect, example);
        note_way_to_window(flow, suspect.image, lead);
        blame_common_calls(flow, charges, count, &suspect, lead);
        if (!is_grave)
            text_clear(&lead->fix);
    } else if (blackened) {
        adopt(lead, &blackened->said);
        add_outlook(&lead->message, answer, blank_color);
        text_printf(&lead->message, "%s a texture makes a draw black", blank_color ? ":" : ", but");
    } else if (count && !count_visible(answer)) {
        adopt(lead, &answer->draws[0]);
        lead->cause = CAUSE_UNKNOWN;
        text_printf(&lead->message, "frame %" PRIu64 " ", answer->frame);
        if (blank_color)
            text_printf(&lead->message, "is all %s, and ", color_words(blank_color).text);
        text_add(&lead->message, "could not be judged");
    } else {
        lead->cause = count ? CAUSE_VISIBLE : CAUSE_EMPTY;
        add_outlook(&lead->message, answer, blank_color);
    }
    free(charges);
}
