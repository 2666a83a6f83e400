/* Which step each fact goes with. */
#include "api/memory.h"
#include "tools/repro/tracking/places.h"
#include "tools/repro/tracking/tracker.h"
#include "tools/repro/tracking/walk.h"

/* Facts tie in like a call that does nothing. */
static Link link_fact(Tracker *tracker)
{
    static const Call nothing = {.function = FN_glGetError};
    return tracker_link(tracker, tracker_add_step(tracker, NULL), &nothing);
}

static void add_buffer_write(Tracker *tracker, const Fact *fact)
{
    const BufferWriteFact *write = &fact->buffer_write;
    Holder *buffer =
        holder_find(&tracker->store, tracker_key(tracker, OBJECT_BUFFER, (uint64_t)write->buffer));
    Step *source = slot_latest(find_slot(buffer, TOPIC_STORAGE, KEY_ANY));
    if (!source || !source->call || !call_pins_memory(source->call))
        source = slot_latest(find_slot(buffer, TOPIC_MAPPING, family_key(FN_glMapBuffer)));
    if (!source || write->data.state != DATA_PRESENT ||
        (!tracker->store.selection && tracker->store.bytes > BUFFER_BUDGET))
        return;
    Link link = link_fact(tracker);
    link.step->source = source;
    step_need(link.step, source, true);
    if (!tracker->store.selection) {
        step_add_fact(link.step, fact);
        tracker->store.bytes += write->data.size;
    }
    store_place(&link, (Place){buffer, byte_region(write->offset, (int64_t)write->data.size)}, link.step);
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
    Holder *framebuffer =
        holder_of(&tracker->store, tracker_key(tracker, OBJECT_FRAMEBUFFER, (uint64_t)fact->name));
    framebuffer->status = *fact;
    if (!tracker->store.selection)
        return;
    Link link = link_fact(tracker);
    Slot *verdict = slot_of(framebuffer, TOPIC_BUILD, KEY_ANY);
    verdict->count = 0;
    need_attachments(&link, framebuffer, 0);
    slot_append(verdict, (Writer){link.step});
}

static void add_glyph(Tracker *tracker, const GlyphFact *fact)
{
    Holder *list =
        holder_renew(&tracker->store, tracker_key(tracker, OBJECT_DISPLAY_LIST, (uint64_t)fact->list));
    list->is_glyph = true;
    slot_append(slot_of(list, TOPIC_STORAGE, KEY_ANY), (Writer){tracker_add_step(tracker, NULL)});
}

/* The outcome may come long after the compile or the link, when the driver works on several at once. */
static void add_outcome(Tracker *tracker, const Fact *fact)
{
    int64_t name = fact->kind == FACT_SHADER ? fact->shader.name : fact->program.name;
    ObjectKey key = tracker_key(tracker, OBJECT_PROGRAM, (uint64_t)name);
    Step *build = slot_latest(find_slot(holder_find(&tracker->store, key), TOPIC_BUILD, KEY_ANY));
    Step *chosen = tracker->chosen;
    if (chosen && traits_of(chosen->call->function)->topic == TOPIC_BUILD &&
        (!build || (chosen->object_count && object_keys_equal(chosen->objects[0], key))))
        build = chosen;
    tracker_cover(tracker, build, false);
    if (build && !tracker->store.selection && !step_has_outcome(build))
        step_add_fact(build, fact);
}

static void remember_fact(Tracker *tracker, const Fact *fact)
{
    enum { MOST_FACTS = 4096 };
    if (fact->kind == FACT_CONTEXT && !tracker->store.selection &&
        !tracker_context(tracker, fact->context.id)) {
        tracker->contexts = grow_array(tracker->contexts, &tracker->context_capacity,
                                       tracker->context_count + 1, sizeof fact->context);
        tracker->contexts[tracker->context_count++] = fact_keep(fact, &tracker->copies).context;
    } else if (fact->kind == FACT_SURFACE) {
        add_surface(tracker, &fact->surface);
    } else if (fact->kind == FACT_FRAMEBUFFER) {
        add_status(tracker, &fact->framebuffer);
    } else if (fact->kind == FACT_BUFFER_WRITE) {
        add_buffer_write(tracker, fact);
    } else if (fact->kind == FACT_GLYPH) {
        add_glyph(tracker, &fact->glyph);
    } else if (is_about_next_call(fact->kind) &&
               tracker->next->fact_count + tracker->next->run_count < MOST_FACTS) {
        tracker_cover(tracker, tracker->next, false);
        if (!tracker->store.selection)
            step_add_fact(tracker->next, fact);
    }
}

void tracker_fact(Tracker *tracker, const Fact *fact)
{
    if (fact->kind == FACT_SHADER || fact->kind == FACT_PROGRAM)
        add_outcome(tracker, fact);
    else if (!tracker->chosen)
        remember_fact(tracker, fact);
    offline_fact(tracker->offline, fact);
    tracker->events++;
    if (!tracker->chosen)
        step_store_collect(&tracker->store);
}
