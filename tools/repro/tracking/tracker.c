#include "tools/repro/tracking/tracker.h"

#include "api/memory.h"
#include "tools/shaders/check.h"

enum { IMAGE_BUDGET = BUFFER_BUDGET / 2 }; /* rules read indices, but no image */

static bool admit(void *user, const Call *call, RuleId rule)
{
    Tracker *tracker = user;
    tracker->is_broken[rule] = true;
    return call->n == tracker->chosen_number;
}

static void note_symptom(void *user, const Finding *finding)
{
    Tracker *tracker = user;
    if (tracker->symptom_count < MAX_SYMPTOMS)
        tracker->symptoms[tracker->symptom_count++] =
            (Symptom){finding->rule, finding->codes, copy_string(finding->message)};
}

Tracker *tracker_create(const Tracking *tracking)
{
    Tracker *tracker = allocate(1, sizeof *tracker);
    tracker->targets = tracking->targets;
    tracker->chosen_number = tracking->chosen_number;
    tracker->store = (StepStore){tracking->history, tracking->selection};
    tracker->next = step_create(NULL, DATA_ALL);
    ValidatorHost host = {tracker,
                          admit,
                          note_symptom,
                          .ran_from_list = tracker_listed_call,
                          .check_build = tracking->selection ? NULL : shaders_check,
                          .driver_errors = true,
                          .enabled = tracking->enabled};
    tracker->offline = offline_create(&tracker->targets, &host);
    return tracker;
}

void tracker_destroy(Tracker *tracker)
{
    for (size_t i = 0; i < tracker->symptom_count; i++)
        free(tracker->symptoms[i].message);
    offline_destroy(tracker->offline);
    step_store_free(&tracker->store);
    step_free(tracker->next);
    copies_free(&tracker->copies);
    free(tracker->contexts);
    free(tracker->surfaces);
    free(tracker);
}

const ContextFact *tracker_context(const Tracker *tracker, int64_t id)
{
    for (size_t i = tracker->context_count; i-- > 0;) {
        if (tracker->contexts[i].id == id)
            return &tracker->contexts[i];
    }
    return NULL;
}

const SurfaceFact *tracker_surface(const Tracker *tracker, int64_t id)
{
    for (size_t i = tracker->surface_count; i-- > 0;) {
        if (tracker->surfaces[i].id == id)
            return &tracker->surfaces[i];
    }
    return NULL;
}

ObjectKey tracker_key(const Tracker *tracker, ObjectKind kind, uint64_t name)
{
    const Context *context = offline_thread(tracker->offline)->context;
    return object_key_in(context ? context->shared->id : 0, context ? context->id : 0, kind, name);
}

void tracker_cover(Tracker *tracker, Step *step, bool with_facts)
{
    if (!tracker->store.selection || !step)
        return;
    for (size_t i = 0; with_facts && i < tracker->next->run_count; i++)
        step_cover(step, tracker->next->runs[i]);
    step_cover(step, (Run){tracker->events, 1});
}

static KeptData kept_data(const Tracker *tracker, const Call *call)
{
    if (!call || tracker->store.selection)
        return DATA_NONE;
    size_t budget = semantics[call->function].object == OBJECT_BUFFER ? BUFFER_BUDGET : IMAGE_BUDGET;
    return call->n == tracker->chosen_number || tracker->store.bytes_after_collection < budget ? DATA_ALL
                                                                                               : DATA_SMALL;
}

Step *tracker_add_step(Tracker *tracker, const Call *call)
{
    const Context *context = offline_thread(tracker->offline)->context;
    Step *step = step_create(call, kept_data(tracker, call));
    step->frame = validator_frame(offline_validator(tracker->offline));
    step->is_pinned = tracker->pins;
    if (context) {
        step->current = (CurrentFact){context->id, context->draw_surface ? context->draw_surface->fact.id : 0,
                                      context->read_surface ? context->read_surface->fact.id : 0};
        step->share_group = context->shared->id;
    }
    tracker_cover(tracker, step, call != NULL);
    for (size_t i = 0; call && i < tracker->next->fact_count; i++)
        step_add_fact(step, &tracker->next->facts[i]);
    step_store_add(&tracker->store, step);
    if (call && call->n == tracker->chosen_number) {
        tracker->chosen = step;
        step->is_pinned = true;
    }
    return step;
}

Link tracker_link(Tracker *tracker, Step *step, const Call *call)
{
    Holder *state = holder_of(&tracker->store, object_key(step, OBJECT_NONE, 0));
    return (Link){&tracker->store,
                  step,
                  call,
                  &semantics[call->function],
                  traits_of(call->function),
                  offline_thread(tracker->offline)->context,
                  state,
                  state,
                  .takes_effect = step != tracker->chosen};
}

bool tracker_has_symptom(const Tracker *tracker, RuleId rule)
{
    for (size_t i = 0; i < tracker->symptom_count; i++)
        if (tracker->symptoms[i].rule == rule)
            return true;
    return false;
}

bool tracker_is_explained(const Tracker *tracker)
{
    Codes codes = NO_CODE; /* an error that waited for the driver was not predicted, but names its code */
    for (size_t i = 0; i < tracker->symptom_count; i++)
        codes |= tracker->symptoms[i].codes;
    const Call *call = tracker->chosen->call;
    return tracker->symptom_count && !tracker_has_symptom(tracker, RULE_DRIVER_ERROR) &&
           (!call->error || call->error_predicted || codes & code_of_error(call->error));
}
