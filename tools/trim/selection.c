#include "tools/trim/selection.h"

#include <inttypes.h>

#include "tools/common/reopening.h"
#include "tools/replay/progress.h"
#include "tools/repro/tracking/tracker.h"
#include "tools/repro/tracking/walk.h"

/* What follows the last swap is a frame only if it is more than the program's tidying up. */
static bool makes_frame(const Call *call)
{
    return call->unfinished || function_has(call->function, FLAG_RUNS_SHADERS | FLAG_WRITES_FRAMEBUFFER);
}

static void fit_range(Excerpt *excerpt, uint64_t ended, bool has_open_frame)
{
    Range *frames = &excerpt->frames;
    uint64_t count = ended + has_open_frame;
    if (!count)
        die("%s has no frames", excerpt->name);
    if (frames->first >= count)
        die("%s has no frame %" PRIu64 "; its last is frame %" PRIu64, excerpt->name, frames->first,
            count - 1);
    frames->last = count - 1;
    excerpt->ended_frames = ended - frames->first;
}

static Tracker *create_tracker(History history, EventSet *selection)
{
    Tracking tracking = {.history = history, .selection = selection};
    Text error = {0};
    target_list_parse(&tracking.targets, "auto", &error);
    text_free(&error);
    return tracker_create(&tracking);
}

EventSet select_events(Excerpt *excerpt, History history)
{
    EventSet selection = {0};
    Tracker *tracker = create_tracker(history, &selection);
    Input input;
    Progress progress = {0};
    uint64_t ended = 0;
    uint64_t most_events = excerpt->end_event ? excerpt->end_event : UINT64_MAX;
    bool has_open_frame = false;
    input_reopen(&input, excerpt->path);
    while (ended <= excerpt->frames.last && tracker->events < most_events && input_next(&input)) {
        if (!tracker->pins && input.frame >= excerpt->frames.first) {
            tracker->pins = true;
            excerpt->first_event = tracker->events;
        }
        if (input.kind == EVENT_FACT) {
            tracker_fact(tracker, &input.event.fact);
        } else {
            tracker_call(tracker, &input.event.call);
            ended += input.ends_frame;
            has_open_frame = !input.ends_frame && (has_open_frame || makes_frame(&input.event.call));
            progress_glance(&progress, "reading ", &input);
        }
        if (input.ends_frame || has_open_frame) {
            excerpt->end_event = tracker->events;
            excerpt->calls = input.calls;
        }
    }
    progress_clear(&progress);
    input_require_facts(&input);
    input_close(&input);
    fit_range(excerpt, ended, has_open_frame);
    step_store_settle(&tracker->store);
    tracker_destroy(tracker);
    return selection;
}
