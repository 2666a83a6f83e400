#include "tools/repro/tracker.h"

#include "api/memory.h"
#include "tools/shaders/check.h"
#include "validators/core/core.h"

/* Past these, images and then buffers are remembered by their size alone. Rules read indices, but no image.
 */
enum { IMAGE_BUDGET = 96 << 20, BUFFER_BUDGET = 192 << 20 };

static bool admit(void *user, const Call *call, RuleId rule)
{
    (void)rule;
    return call->n == ((const Tracker *)user)->chosen_number;
}

static void note_symptom(void *user, const Finding *finding)
{
    Tracker *tracker = user;
    if (tracker->symptom_count < MAX_SYMPTOMS)
        tracker->symptoms[tracker->symptom_count++] =
            (Symptom){finding->rule, finding->codes, copy_string(finding->message)};
}

Tracker *tracker_create(const TargetList *targets, uint64_t chosen_number)
{
    Tracker *tracker = allocate(1, sizeof *tracker);
    tracker->targets = *targets;
    tracker->chosen_number = chosen_number;
    tracker->next = step_create(NULL, true);
    tracker->offline =
        offline_create(targets, &(ValidatorHost){tracker, admit, note_symptom, .check_build = shaders_check,
                                                 .driver_errors = true});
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

static Context *current_context(const Tracker *tracker)
{
    return offline_thread(tracker->offline)->context;
}

static void place_step(const Tracker *tracker, Step *step)
{
    const Context *context = current_context(tracker);
    step->frame = validator_frame(offline_validator(tracker->offline));
    if (!context)
        return;
    step->current = (CurrentFact){context->id, context->draw_surface ? context->draw_surface->fact.id : 0,
                                  context->read_surface ? context->read_surface->fact.id : 0};
    step->share_group = context->shared->id;
}

static void add_buffer_write(Tracker *tracker, const Fact *fact)
{
    Step *step = step_create(NULL, true);
    place_step(tracker, step);
    Holder *buffer =
        holder_find(&tracker->store, object_key(step, OBJECT_BUFFER, (uint64_t)fact->buffer_write.buffer));
    step->source = slot_latest(find_slot(buffer, TOPIC_STORAGE, KEY_ANY));
    if (!step->source || !call_pins_memory(step->source->call))
        step->source = slot_latest(find_slot(buffer, TOPIC_MAPPING, family_key(FN_glMapBuffer)));
    if (!step->source || fact->buffer_write.data.state != DATA_PRESENT ||
        tracker->store.bytes > BUFFER_BUDGET) {
        step_free(step);
        return;
    }
    step_need(step, step->source, true);
    step_add_fact(step, fact);
    step_store_add(&tracker->store, step);
    uint32_t key = mix((uint32_t)fact->buffer_write.data.size, (uint64_t)fact->buffer_write.offset);
    slot_replace(slot_of(buffer, TOPIC_CONTENT, key % CONTENT_SLOTS), (Writer){step, .detail = 1});
    step_store_collect(&tracker->store, tracker->last_build);
}

static void add_surface(Tracker *tracker, const SurfaceFact *fact)
{
    SurfaceFact *known = (SurfaceFact *)tracker_surface(tracker, fact->id);
    if (!known) {
        tracker->surfaces = grow_array(tracker->surfaces, &tracker->surface_capacity,
                                       tracker->surface_count + 1, sizeof *fact);
        known = &tracker->surfaces[tracker->surface_count++];
    }
    *known = *fact;
}

static void add_status(Tracker *tracker, const FramebufferFact *fact)
{
    Step place = {0};
    place_step(tracker, &place);
    holder_of(&tracker->store, object_key(&place, OBJECT_FRAMEBUFFER, (uint64_t)fact->name))->status = *fact;
}

static void remember_fact(Tracker *tracker, const Fact *fact)
{
    enum { MOST_FACTS = 4096 };
    if (fact->kind == FACT_CONTEXT && !tracker_context(tracker, fact->context.id)) {
        tracker->contexts = grow_array(tracker->contexts, &tracker->context_capacity,
                                       tracker->context_count + 1, sizeof fact->context);
        tracker->contexts[tracker->context_count++] = fact_keep(fact, &tracker->copies).context;
    } else if (fact->kind == FACT_SURFACE) {
        add_surface(tracker, &fact->surface);
    } else if (fact->kind == FACT_FRAMEBUFFER) {
        add_status(tracker, &fact->framebuffer);
    } else if (fact->kind == FACT_BUFFER_WRITE) {
        add_buffer_write(tracker, fact);
    } else if (is_about_next_call(fact->kind) && tracker->next->fact_count < MOST_FACTS) {
        step_add_fact(tracker->next, fact);
    }
}

void tracker_fact(Tracker *tracker, const Fact *fact)
{
    if ((fact->kind == FACT_SHADER || fact->kind == FACT_PROGRAM) && tracker->last_build) {
        step_add_fact(tracker->last_build, fact);
        tracker->last_build = NULL;
    } else if (!tracker->chosen) {
        remember_fact(tracker, fact);
    }
    offline_fact(tracker->offline, fact);
}

static Step *add_step(Tracker *tracker, const Call *call)
{
    size_t budget = semantics[call->function].object == OBJECT_BUFFER ? BUFFER_BUDGET : IMAGE_BUDGET;
    bool is_chosen = call->n == tracker->chosen_number;
    Step *step = step_create(call, is_chosen || tracker->store.bytes_after_collection < budget);
    place_step(tracker, step);
    for (size_t i = 0; i < tracker->next->fact_count; i++)
        step_add_fact(step, &tracker->next->facts[i]);
    step_store_add(&tracker->store, step);
    if (is_chosen)
        tracker->chosen = step;
    return step;
}

static Holder *context_holder(Tracker *tracker, const Step *step)
{
    return holder_of(&tracker->store, object_key(step, OBJECT_NONE, 0));
}

/* Whatever ends a frame becomes eglSwapBuffers, which ends one on any surface. */
static void add_frame_end(Tracker *tracker, const Call *call, uint64_t draw_handle)
{
    bool is_swap = functions[call->function].api != API_GL;
    const Value args[] = {{0}, {.u = is_swap ? call->args[1].u : draw_handle}};
    const Value succeeded = {.u = functions[call->function].api != API_EGL || call->result.u};
    Step *step = add_step(
        tracker, &(Call){.n = call->n, .function = FN_eglSwapBuffers, .args = args, .result = succeeded});
    slot_replace(slot_of(context_holder(tracker, step), TOPIC_FRAME, KEY_ANY), (Writer){step});
}

static void add_gl_call(Tracker *tracker, const Call *call, Context *context)
{
    const Semantics *does = &semantics[call->function];
    const Traits *traits = traits_of(call->function);
    bool is_chosen = call->n == tracker->chosen_number;
    bool compiled = context->core.compiling && call_is_compiled(call);
    bool executed = !compiled || context->core.compile_and_execute;
    /* An error that a list or a glBegin pair gives may be that of any one call among many. */
    bool refused = call->error && traits->topic != TOPIC_LIST_RUN && call->function != FN_glEnd;
    bool has_effect = traits->topic != TOPIC_NONE || does->creates >= 0 || does->deletes >= 0 ||
                      joins_span(&tracker->store, context, call);
    if (!is_chosen && (refused || traits->is_foreign || !(has_effect || compiled)))
        return;

    Step *step = add_step(tracker, call);
    Link link = {&tracker->store, step, step->call, does, traits, context, context_holder(tracker, step)};
    link_needs(&link, executed);
    if (is_chosen) {
        need_slot(step, find_slot(link.subject, traits->topic, slot_key(&link)), false);
        need_slot(step, find_slot(link.state, TOPIC_ACTIVITY, KEY_OPEN_LIST), compiled);
        need_slot(step, find_slot(link.state, TOPIC_ACTIVITY, family_key(FN_glBegin)), false);
    } else if (compiled) {
        link_into_list(&link);
    }
    if (executed && !is_chosen)
        link_effects(&link);
    if (traits->topic == TOPIC_BUILD)
        tracker->last_build = step;
}

void tracker_call(Tracker *tracker, const Call *call)
{
    Context *context = current_context(tracker);
    const SurfaceFact *surface = context && context->draw_surface ? &context->draw_surface->fact : NULL;
    bool is_gl = functions[call->function].api == API_GL;
    bool is_chosen = call->n == tracker->chosen_number;
    if (context && !(is_gl && is_chosen) &&
        function_ends_frame(call->function, surface && surface->window && !surface->double_buffered))
        add_frame_end(tracker, call, surface ? surface->handle : 0);
    else if (context && is_gl)
        add_gl_call(tracker, call, context);
    else if (is_chosen && is_gl)
        add_step(tracker, call);

    if (tracker->next->fact_count) {
        step_free(tracker->next);
        tracker->next = step_create(NULL, true);
    }
    offline_call(tracker->offline, call);
    if (!tracker->chosen)
        step_store_collect(&tracker->store, tracker->last_build);
}

bool tracker_is_explained(const Tracker *tracker)
{
    Codes codes = NO_CODE; /* an error that waited for the driver was not predicted, but names its code */
    for (size_t i = 0; i < tracker->symptom_count; i++) {
        if (tracker->symptoms[i].rule == RULE_DRIVER_ERROR)
            return false;
        codes |= tracker->symptoms[i].codes;
    }
    const Call *call = tracker->chosen->call;
    return tracker->symptom_count &&
           (!call->error || call->error_predicted || codes & code_of_error(call->error));
}
