/* Reads the trace for an inquiry, as far as the end of the frame that it is about. */
#include "tools/why/why.h"

#include <inttypes.h>

#include "tools/replay/crash.h"
#include "tools/replay/progress.h"
#include "tools/why/conclusions.h"

enum { MOST_CAVEATS = 3, MOST_OPERATIONS = 100000 };

typedef struct Sitting {
    const Inquiry *inquiry;
    Answer *answer;
    Text *error;
    Input input;
    Examiner examiner;
    Progress progress;
    int caveat_count;
    bool has_met_call;
    size_t strokes_shown, operations_shown; /* to `after_draw` */
} Sitting;

static void hear_problem(void *listener, PlayProblem problem, const char *message)
{
    Sitting *sitting = listener;
    const Call *call = &sitting->input.event.call;
    if (problem == PLAY_FAILURE && !sitting->error->length)
        text_printf(sitting->error, "line %" PRIu64 ": %s", trace_line(sitting->input.reader), message);
    else if (problem == PLAY_DEPARTURE && sitting->caveat_count++ < MOST_CAVEATS)
        text_printf(&sitting->answer->caveats,
                    "the replay may differ from the program, from about call %" PRIu64 ": %s\n", call->n,
                    message);
}

static void pulse(void *listener)
{
    Sitting *sitting = listener;
    progress_show(&sitting->progress, "examining ", &sitting->input);
}

static void mark(uint8_t *mask, const Picture *picture, const Coverage *coverage)
{
    for (const PixelRun *run = coverage->runs; run < coverage->runs + coverage->count; run++)
        if (run->y < picture->height && run->x + run->length <= picture->width)
            memset(mask + (size_t)(picture->height - 1 - run->y) * picture->width + run->x, 1, run->length);
}

/* The latest call's operations, if one is a draw. */
static void show_draw(Sitting *sitting)
{
    const Flow *flow = &sitting->examiner.flow;
    const Operation *draw = NULL;
    for (; sitting->operations_shown < flow->operation_count; sitting->operations_shown++)
        if (flow->operations[sitting->operations_shown].kind == OPERATION_DRAW)
            draw = &flow->operations[sitting->operations_shown];
    Picture picture = {0};
    Text error = {0};
    uint8_t *mask = NULL;
    if (draw && player_read_framebuffer(sitting->examiner.player, FRAMEBUFFER_DRAWN, &picture, &error))
        mask = allocate((size_t)picture.width * picture.height, 1);
    for (; sitting->strokes_shown < flow->stroke_count; sitting->strokes_shown++) {
        const Stroke *stroke = &flow->strokes[sitting->strokes_shown];
        if (mask && stroke->image == draw->image)
            mark(mask, &picture, &stroke->imprint.changed);
    }
    if (draw)
        sitting->inquiry->after_draw(sitting->inquiry->listener, draw->said.n, mask ? &picture : NULL, mask);
    free(mask);
    picture_free(&picture);
    text_free(&error);
}

/* After the call that is asked about. */
static bool accept_call(Sitting *sitting, const Call *call, uint64_t begun_at)
{
    Examiner *examiner = &sitting->examiner;
    const Context *context = follower_context(examiner->follower);
    sitting->has_met_call = true;
    if (sitting->inquiry->about == ABOUT_PIXEL) {
        examiner_note_image(examiner);
        return true;
    }
    bool only_compiles = lists_only_compile(&examiner->lists, context);
    if (examiner->is_examining || examiner->flow.operation_count ||
        (call->function == FN_glBegin && !only_compiles))
        return true;
    text_printf(sitting->error, "call %" PRIu64 ", %s, ", call->n, functions[call->function].name);
    if (only_compiles && function_has(call->function, FLAG_RUNS_SHADERS))
        text_add(sitting->error, "only goes into a display list: ask about a glCallList that runs it");
    else if (begun_at)
        text_printf(sitting->error, "is no draw, but part of one: ask about its glBegin, call %" PRIu64,
                    begun_at);
    else
        text_add(sitting->error, "is no draw");
    return false;
}

/* Nothing that comes later matters to a draw that changed no pixel. */
static bool is_settled(const Examiner *examiner)
{
    return examiner->inquiry->about == ABOUT_CALL && examiner->flow.operation_count &&
           !examiner->flow.stroke_count && !examiner->batch.first;
}

/* A program that never swaps has one frame, as long as its trace. */
static bool stops_short(Sitting *sitting, const Call *call)
{
    const Examiner *examiner = &sitting->examiner;
    if (examiner->flow.operation_count < MOST_OPERATIONS || examiner->batch.first ||
        (sitting->inquiry->call && !sitting->has_met_call))
        return false;
    text_printf(&sitting->answer->caveats,
                "the frame is examined only up to call %" PRIu64
                ", after %s, clears and copies; ask about a later draw with --call\n",
                call->n, counted(examiner->flow.operation_count, "draw").text);
    return true;
}

/* False when no more of the trace is needed. */
static bool take_call(Sitting *sitting)
{
    Examiner *examiner = &sitting->examiner;
    const Inquiry *inquiry = sitting->inquiry;
    const Input *input = &sitting->input;
    const Call *call = &input->event.call;
    bool is_asked = call->n == inquiry->call && !sitting->has_met_call;
    if (call->unfinished) {
        if (is_asked)
            text_printf(sitting->error, "the program ended inside call %" PRIu64 ", so it has no outcome",
                        call->n);
        return !is_asked;
    }
    const Context *context = is_asked ? follower_context(examiner->follower) : NULL;
    uint64_t begun_at = !context ? 0 : examiner->batch.first ? examiner->batch_by.n : context->core.begun_at;
    examiner->is_examining |= inquiry->about != ABOUT_CALL && input->frame == inquiry->frame;
    examiner_call(examiner, call, input->ends_frame);
    if (inquiry->after_draw && examiner->is_examining)
        show_draw(sitting);
    if (is_asked && !accept_call(sitting, call, begun_at))
        return false;
    progress_glance(&sitting->progress, examiner->is_examining ? "examining " : "replaying ", input);
    sitting->answer->frame = input->frame;
    sitting->answer->is_whole = input->ends_frame;
    return !is_settled(examiner) && !(examiner->is_examining && input->ends_frame) &&
           !stops_short(sitting, call);
}

static bool has_draws(const Flow *flow)
{
    for (size_t i = 0; i < flow->operation_count; i++)
        if (flow->operations[i].kind == OPERATION_DRAW)
            return true;
    return false;
}

/* When the trace has ended before a frame did. */
static void check_ending(Sitting *sitting)
{
    const Inquiry *inquiry = sitting->inquiry;
    Examiner *examiner = &sitting->examiner;
    uint64_t frames = sitting->input.frame;
    examiner->call = NULL;
    examiner_abandon(examiner, "the trace ends before its glEnd");
    sitting->answer->is_whole = false;
    if (inquiry->call && !sitting->has_met_call)
        text_printf(sitting->error, "the trace has no call %" PRIu64 "; its last is call %" PRIu64,
                    inquiry->call, sitting->input.event.call.n);
    else if (inquiry->about == ABOUT_CALL && !has_draws(&examiner->flow))
        text_printf(sitting->error, "call %" PRIu64 " begins a draw that the trace does not end",
                    inquiry->call);
    else if (examiner->is_examining &&
             (examiner->latest_draw > examiner->earlier_draw || has_draws(&examiner->flow)))
        return;
    else if (frames)
        text_printf(sitting->error,
                    "the trace has no frame %" PRIu64 "; its last whole one is frame %" PRIu64,
                    inquiry->frame, frames - 1);
    else
        text_printf(sitting->error, "the trace has no frame %" PRIu64 ", and no whole one at all",
                    inquiry->frame);
}

static bool sit(Sitting *sitting)
{
    Examiner *examiner = &sitting->examiner;
    Input *input = &sitting->input;
    bool (*next)(Input * input) = sitting->inquiry->is_rereading ? input_next_quietly : input_next;
    bool goes_on = true;
    while (goes_on && !examiner->has_failed && next(input)) {
        if (input->kind == EVENT_FACT)
            examiner_fact(examiner, &input->event.fact);
        else
            goes_on = take_call(sitting);
    }
    progress_clear(&sitting->progress);
    input_require_facts(input);
    if (goes_on && !examiner->has_failed)
        check_ending(sitting);
    if (sitting->error->length)
        return false;
    const Context *context = follower_context(examiner->follower);
    const SurfaceFact *shown = sitting->answer->is_whole          ? player_shown_surface(examiner->player)
                               : context && context->draw_surface ? &context->draw_surface->fact
                                                                  : NULL;
    return draw_conclusions(examiner, shown, sitting->answer, sitting->error);
}

bool why_answer(const char *trace, const Inquiry *inquiry, Answer *answer, Text *error)
{
    static Sitting sitting; /* which the handler of a crash looks into */
    *answer = (Answer){0};
    sitting = (Sitting){inquiry, answer, error};
    (inquiry->is_rereading ? input_open_quietly : input_open)(&sitting.input, trace);
    bool is_answered =
        examiner_start(&sitting.examiner, inquiry, (PlayerOptions){hear_problem, &sitting}, error);
    if (is_answered) {
        sitting.examiner.pulse = pulse;
        sitting.examiner.listener = &sitting;
        crash_watch(&sitting.input.event.call);
        is_answered = sit(&sitting);
        examiner_end(&sitting.examiner);
    }
    input_close(&sitting.input);
    return is_answered;
}

void answer_free(Answer *answer)
{
    for (size_t i = 0; i < answer->draw_count; i++)
        explanation_free(&answer->draws[i]);
    for (size_t i = 0; i < answer->event_count; i++)
        explanation_free(&answer->events[i].call);
    explanation_free(&answer->lead);
    free(answer->draws);
    free(answer->events);
    text_free(&answer->image);
    text_free(&answer->caveats);
}
