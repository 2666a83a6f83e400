/* Which calls become steps, and how glBegin, display lists and the window system hold them together. */
#include <EGL/egl.h>

#include "api/lists.h"
#include "tools/repro/tracking/places.h"
#include "tools/repro/tracking/tracker.h"
#include "tools/repro/tracking/walk.h"
#include "validators/winsys/handles.h"

static const SurfaceFact *surface_of_handle(const Tracker *tracker, uint64_t handle)
{
    for (size_t i = tracker->surface_count; i-- > 0;)
        if (tracker->surfaces[i].handle == handle)
            return &tracker->surfaces[i];
    return NULL;
}

/* Whatever ends a frame becomes eglSwapBuffers, which ends one on any surface. */
static void add_frame_end(Tracker *tracker, const Call *call, const SurfaceFact *drawn)
{
    bool is_swap = functions[call->function].api != API_GL;
    const Value args[] = {{0}, {.u = is_swap ? call->args[1].u : drawn ? drawn->handle : 0}};
    const Value succeeded = {.u = functions[call->function].api != API_EGL || call->result.u};
    const Call swap = {.n = call->n, .function = FN_eglSwapBuffers, .args = args, .result = succeeded};
    Link link = tracker_link(tracker, tracker_add_step(tracker, &swap), &swap);
    if (link.takes_effect)
        slot_replace(slot_of(link.state, TOPIC_FRAME, KEY_ANY), (Writer){link.step});
    const SurfaceFact *named = is_swap ? surface_of_handle(tracker, call->args[1].u) : NULL;
    if (follows_draws(&link) && (named || drawn))
        link_frame_end(&link, named ? named : drawn);
}

static void add_egl_image(Tracker *tracker, const Call *call)
{
    enum { TARGET = 2, BUFFER };
    uint64_t target = call->args[TARGET].u;
    bool is_texture = target >= EGL_GL_TEXTURE_2D && target <= EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
    Holder *image = holder_renew(&tracker->store, egl_image_key(call->result.i));
    Link link = tracker_link(tracker, tracker_add_step(tracker, call), call);
    slot_append(slot_of(image, TOPIC_CREATION, KEY_ANY), (Writer){link.step});
    if (!is_texture && target != EGL_GL_RENDERBUFFER)
        return;
    ObjectKey source =
        tracker_key(tracker, is_texture ? OBJECT_TEXTURE : OBJECT_RENDERBUFFER, call->args[BUFFER].u);
    borrow_content(image, holder_of(&tracker->store, source));
    need_summary(&link, link.step, image->lender, TOPIC_STORAGE);
    need_summary(&link, link.step, image->lender, TOPIC_SETTING);
}

/* It acts like a copy of the surface into the bound texture. */
static void add_surface_binding(Tracker *tracker, const Call *call)
{
    const Value args[MAX_PARAMETERS] = {{.u = GL_TEXTURE_2D}};
    const Call copy = {.n = call->n, .function = FN_glTexImage2D, .args = args};
    const SurfaceFact *surface = surface_of_handle(tracker, call->args[1].u);
    Link link = tracker_link(tracker, tracker_add_step(tracker, &copy), &copy);
    link_needs(&link, true);
    if (surface)
        need_surface(&link, surface);
    link_effects(&link);
}

/* These carry content from one object to another. A reproducer cannot make them. */
static void add_window_system_call(Tracker *tracker, const Call *call)
{
    FunctionId function = call->function;
    Holder *ended = function == FN_eglDestroyImage || function == FN_eglDestroyImageKHR
                        ? holder_find(&tracker->store, egl_image_key(call->args[1].i))
                        : NULL;
    if (function == FN_eglCreateImage || function == FN_eglCreateImageKHR)
        add_egl_image(tracker, call);
    else if (function == FN_eglBindTexImage || function == FN_glXBindTexImageEXT)
        add_surface_binding(tracker, call);
    else if (ended)
        holder_retire(&tracker->store, ended);
}

bool takes_only_display(FunctionId function)
{
    const HandleUse *use = &handle_uses[function];
    return use->display && !use->config && !use->context && !use->surface;
}

static void link_call(Link *link, bool is_executed)
{
    link_needs(link, is_executed);
    if (follows_draws(link) && !link->is_listed)
        link_pointer_contents(link);
    if (follows_draws(link) && is_executed)
        link_pipeline(link);
    if (is_executed && link->takes_effect)
        link_effects(link);
}

/* The validator knows nothing of the glBitmap in a list of glXUseXFont. */
static void run_glyphs(Tracker *tracker, const Link *link)
{
    static const Value args[MAX_PARAMETERS];
    for (size_t i = link->first_object; follows_draws(link) && i < link->step->object_count; i++) {
        if (holder_of(link->store, link->step->objects[i])->is_glyph) {
            tracker_listed_call(tracker, &(Call){.function = FN_glBitmap, .args = args}, NULL);
            return;
        }
    }
}

/* The step of the glCallList needs what each call in the list needs, and becomes what each changes. */
void tracker_listed_call(void *user, const Call *call, const Call *caller)
{
    (void)caller;
    Tracker *tracker = user;
    if (!tracker->run.step)
        return;
    Link link = tracker_link(tracker, tracker->run.step, call);
    link.is_listed = true;
    link.work = tracker->run.work;
    link_call(&link, true);
    tracker->run.work = link.work;
    if (link.does->effect == EFFECT_CALL)
        run_glyphs(tracker, &link);
}

/* Whether a call that is carried out leaves anything that a later one could need. */
static bool leaves_traces(const Tracker *tracker, const Call *call, const Context *context)
{
    const Semantics *does = &semantics[call->function];
    if (traits_of(call->function)->topic != TOPIC_NONE || does->creates >= 0 || does->deletes >= 0 ||
        does->effect == EFFECT_CALL || joins_span(&tracker->store, context, call))
        return true;
    return tracker->store.history.hops &&
           (function_has(call->function, FLAG_RUNS_SHADERS | FLAG_WRITES_FRAMEBUFFER | FLAG_WAITS) ||
            does->effect == EFFECT_SYNCHRONIZE || does->effect == EFFECT_VERTEX ||
            buffer_bound(context, function_has(call->function, FLAG_READS_BACK) ? GL_PIXEL_PACK_BUFFER
                                                                                : GL_QUERY_BUFFER));
}

static void need_surroundings(const Link *link, bool is_compiled)
{
    need_slot(link->step, find_slot(link->subject, link->traits->topic, slot_key(link)), false);
    step_need(link->step, open_list(link->state), is_compiled);
    step_need(link->step, open_primitive(link->state), false);
}

/* Vertices and lists are many calls each. For a selection, the step that opens them can stand for all that
 * have no other part to play. */
static bool absorb(Tracker *tracker, Step *opener, const Call *call)
{
    if (!opener || !tracker->store.selection)
        return false;
    tracker_cover(tracker, opener, true);
    Link link = tracker_link(tracker, opener, call);
    link.takes_effect = false;
    size_t object_count = opener->object_count;
    if (link.does->effect != EFFECT_VERTEX || function_has(call->function, FLAG_READS_ARRAYS))
        link_call(&link, false);
    opener->object_count = object_count;
    return true;
}

static void add_gl_call(Tracker *tracker, const Call *call, Context *context)
{
    const Semantics *does = &semantics[call->function];
    const Traits *traits = traits_of(call->function);
    Holder *state = holder_of(&tracker->store, tracker_key(tracker, OBJECT_NONE, 0));
    bool is_chosen = call->n == tracker->chosen_number;
    bool compiled = context->core.compiling && call_is_compiled(call);
    bool executed = !compiled || context->core.compile_and_execute;
    Step *list = compiled ? open_list(state) : NULL;
    Step *primitive = executed && context->core.begun_at ? open_primitive(state) : NULL;
    /* An error that a list or a glBegin pair gives may be that of any one call among many. */
    bool refused = (call->error && does->effect != EFFECT_CALL && call->function != FN_glEnd) ||
                   (primitive && !function_has(call->function, FLAG_IN_BEGIN_END | FLAG_CLIENT_STATE));
    /* A context's first call fixes its viewport, in replay. */
    bool is_first = tracker->store.selection && !slot_latest(find_slot(state, TOPIC_CREATION, KEY_ANY));
    if (!is_chosen && !is_first) {
        if ((traits->is_foreign && !tracker->store.selection) ||
            (!tracker->pins && (refused || !(compiled || leaves_traces(tracker, call, context)))))
            return;
        if (executed ? !list && does->effect == EFFECT_VERTEX && absorb(tracker, primitive, call)
                     : absorb(tracker, list, call))
            return;
    }

    Link link = tracker_link(tracker, tracker_add_step(tracker, call), call);
    Step *step = link.step;
    link.takes_effect &= !refused && executed;
    if (is_first)
        slot_append(slot_of(state, TOPIC_CREATION, KEY_ANY), (Writer){step});
    else if (tracker->store.selection && (traits->uses_framebuffers || step->is_pinned))
        need_slot(step, find_slot(state, TOPIC_CREATION, KEY_ANY), false);
    link_call(&link, executed);
    if (is_chosen || refused)
        need_surroundings(&link, compiled);
    if (list && !is_chosen) {
        step_need(step, list, true);
        step_need(list, step, false);
        /* Half of a pair would make the list fail. */
        if (!executed && traits->topic == TOPIC_ACTIVITY)
            apply_pair(&link, state, ~slot_key(&link));
    }
    if (primitive && !is_chosen && follows_draws(&link)) {
        if (traits->topic == TOPIC_ATTRIBUTE && tracker->store.selection)
            tracker_cover(tracker, primitive, true);
        else
            step_need(primitive, step, false);
    }
    if (step->is_pinned && primitive)
        step_need(step, primitive, false);
    if (does->effect == EFFECT_CALL && executed) {
        tracker->run = (Link){.step = step};
        run_glyphs(tracker, &link);
    }
}

void tracker_call(Tracker *tracker, const Call *call)
{
    Context *context = offline_thread(tracker->offline)->context;
    const SurfaceFact *surface = context && context->draw_surface ? &context->draw_surface->fact : NULL;
    bool is_gl = functions[call->function].api == API_GL;
    bool is_chosen = call->n == tracker->chosen_number;
    bool ends_frame =
        function_ends_frame(call->function, surface && surface->window && !surface->double_buffered);
    if (ends_frame && (is_chosen ? !is_gl : context || tracker->store.selection))
        add_frame_end(tracker, call, surface);
    else if (context && is_gl)
        add_gl_call(tracker, call, context);
    else if (context && tracker->store.selection)
        add_window_system_call(tracker, call);
    else if (is_chosen || (context && tracker->pins && takes_only_display(call->function)))
        tracker_add_step(tracker, call);
    else if (context && semantics[call->function].effect == EFFECT_MAKE_CURRENT) /* EGL 1.5 §3.7.3 */
        add_gl_call(tracker, &(Call){.n = call->n, .function = FN_glFlush}, context);

    if (tracker->next->fact_count || tracker->next->run_count) {
        step_free(tracker->next);
        tracker->next = step_create(NULL, DATA_ALL);
    }
    offline_call(tracker->offline, call);
    tracker->run.step = NULL;
    tracker->events++;
    if (!tracker->chosen)
        step_store_collect(&tracker->store);
}
