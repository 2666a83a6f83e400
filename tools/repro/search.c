#include "tools/repro/search.h"

#include <inttypes.h>

#include "tools/common/options.h"
#include "tools/common/reopening.h"
#include "tools/replay/progress.h"

/* One reading of the trace. The state alone explains most findings, and is by far the quickest to follow. */
typedef struct Reading {
    History history;
    uint64_t frames, calls; /* every call within both of these before the chosen one is at hand too */
} Reading;

static const Reading of_state = {{0}};
static const Reading with_draws[] = {{{ALL_HOPS, BENEATH_SWAP}}, {{1, BENEATH_FRAME}}};

/* For what a program does again and again, and for calls that leave nothing in GL's state, such as queries.
 */
static const Reading with_habits[] = {
    {{1, BENEATH_FRAME}, 2, 10000},
    {{1, BENEATH_FRAME}, 40, 100000},
    {{1, BENEATH_FRAME}, 10000, 500000},
};

enum { MOST_DRAWN_BYTES = 16 << 20 }; /* that earlier draws may add to a slice with no finding */

static bool awaits_outcome(const Step *chosen)
{
    return traits_of(chosen->call->function)->topic == TOPIC_BUILD && !chosen->call->error &&
           !step_has_outcome(chosen);
}

static void take_fact(Search *search, Tracker *tracker, const Fact *fact)
{
    RuleId rule = fact->kind == FACT_FINDING ? rule_find(fact->finding.rule) : RULE_COUNT;
    if (rule != RULE_COUNT)
        search->enabled.has[rule] = true;
    tracker_fact(tracker, fact);
}

static void take_call(Search *search, Tracker *tracker, const Input *input, const Reading *reading)
{
    const Call *call = &input->event.call;
    if (call->n == search->number)
        search->handles = call_handles(offline_thread(tracker->offline), call);
    tracker->pins = reading->calls && input->frame + reading->frames >= search->frame &&
                    input->calls + reading->calls >= search->calls;
    tracker_call(tracker, call);
    if (tracker->chosen) {
        search->frame = input->frame;
        search->calls = input->calls;
    }
}

/* The outcome of a compile or a link follows the call, and any number of others may come between. */
static void read_trace(Search *search, Tracker *tracker, const Reading *reading)
{
    Input input;
    Progress progress = {0};
    uint64_t highest = 0;
    input_reopen(&input, search->path);
    while (input_next(&input)) {
        if (input.kind == EVENT_FACT) {
            take_fact(search, tracker, &input.event.fact);
        } else if (!tracker->chosen) {
            highest = input.event.call.n > highest ? input.event.call.n : highest;
            take_call(search, tracker, &input, reading);
            progress_glance(&progress, "reading ", &input);
        } else if (!awaits_outcome(tracker->chosen)) {
            break;
        }
    }
    progress_clear(&progress);
    input_close(&input);
    if (!tracker->chosen && highest > search->number)
        die("%s has no call %" PRIu64, search->name, search->number);
    if (!tracker->chosen)
        die("%s has no call %" PRIu64 "; its last is call %" PRIu64, search->name, search->number, highest);
}

/* A rule that is off counts when it was asked for, or when nothing else could be wanted of the call. */
static void drop_unwanted_symptoms(const Search *search, Tracker *tracker)
{
    bool is_choosy = function_uses_content(tracker->chosen->call->function) || tracker->chosen->call->error;
    for (size_t i = 0; i < tracker->symptom_count; i++)
        is_choosy |= rule_is_on(tracker->symptoms[i].rule, &search->enabled);
    size_t count = 0;
    for (size_t i = 0; i < tracker->symptom_count; i++) {
        if (!is_choosy || rule_is_on(tracker->symptoms[i].rule, &search->enabled))
            tracker->symptoms[count++] = tracker->symptoms[i];
        else
            free(tracker->symptoms[i].message);
    }
    tracker->symptom_count = count;
}

static Slice read_slice(Search *search, const Reading *reading)
{
    Tracking tracking = {search->targets, search->number, .history = reading->history};
    memset(&tracking.enabled, true, sizeof tracking.enabled);
    Tracker *tracker = tracker_create(&tracking);
    read_trace(search, tracker, reading);
    drop_unwanted_symptoms(search, tracker);
    return slice_choose(tracker);
}

/* Frees the one that loses. Returns whether the challenger won. */
static bool choose(Slice *best, Slice challenger, bool wins)
{
    Slice loser = wins ? *best : challenger;
    if (wins)
        *best = challenger;
    free(loser.steps);
    tracker_destroy(loser.tracker);
    return wins;
}

static void try_reading(Search *search, Slice *best, const Reading *reading)
{
    Slice slice = read_slice(search, reading);
    choose(best, slice, slice.likeness > best->likeness);
}

static void seek_findings(Search *search, Slice *best)
{
    if (best->likeness < LIKENESS_EXACT)
        try_reading(search, best, &with_draws[0]);
    /* An error stays the same error in other words, while a habit's words count its frames. */
    Likeness enough = best->tracker->chosen->call->error ? LIKENESS_RULES : LIKENESS_WORDS;
    for (size_t i = 0; i < COUNT_OF(with_habits) && best->likeness < enough; i++) {
        try_reading(search, best, &with_habits[i]);
        if (with_habits[i].frames >= search->frame && with_habits[i].calls >= search->calls)
            return;
    }
}

static void seek_draws(Search *search, Slice *best)
{
    size_t most = slice_size(best) + MOST_DRAWN_BYTES;
    for (size_t i = 0; i < COUNT_OF(with_draws); i++) {
        Slice slice = read_slice(search, &with_draws[i]);
        if (choose(best, slice, slice_size(&slice) <= most))
            return;
        search->leaves_draws_out = true;
    }
}

static bool can_be_sliced(const Tracker *tracker)
{
    FunctionId function = tracker->chosen->call->function;
    return step_is_gl(tracker->chosen) ||
           (tracker_is_explained(tracker) && (function_is_swap(function) || takes_only_display(function)));
}

Slice search_slice(Search *search)
{
    Slice best = read_slice(search, &of_state);
    const Step *chosen = best.tracker->chosen;
    if (misuses_handles(best.tracker)) {
        best.handles = &search->handles;
        best.in_window = tracker_has_symptom(best.tracker, RULE_WINDOW_HAS_SURFACE);
    } else if (!can_be_sliced(best.tracker)) {
        die("call %" PRIu64 " is %s, which belongs to the window system and has no finding; choose a GL call",
            search->number, functions[search->handles.function].name);
    } else if (tracker_is_explained(best.tracker)) {
        seek_findings(search, &best);
    } else if (chosen->current.context && function_uses_content(chosen->call->function)) {
        seek_draws(search, &best);
    }
    return best;
}
