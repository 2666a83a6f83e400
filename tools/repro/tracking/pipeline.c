/* What the outcome of a call depends on beyond its objects: the context's state, and all that a draw's
 * shaders or the fixed pipeline read and write. */
#include "tools/repro/tracking/places.h"
#include "validators/program/uses.h"

static void read_unit(Link *link, GLuint unit, TextureKind kind)
{
    TextureState *state = &link->context->texture;
    read_object(link, holder_of_object(link, texture_of_kind(state, unit, kind)));
    read_object(link, holder_of_object(link, texture_unit(state, unit)->sampler));
}

static void use_range(Link *link, const BufferRange *range, bool may_write)
{
    Place place = buffer_place(link, range->buffer, range->offset, range->size);
    read_place(link, place);
    if (may_write)
        update_place(link, place);
}

static void use_image(Link *link, const ImageUnit *unit, bool may_write)
{
    Holder *holder = holder_of_object(link, unit->texture);
    read_object(link, holder);
    if (holder && may_write && unit->access != GL_READ_ONLY)
        update_place(link,
                     (Place){holder, WHOLE_REGION, level_key(holder, unit->texture->target, unit->level)});
}

static void take_use(Check *check, const DrawUse *use, void *user)
{
    (void)check;
    Link *link = user;
    if (use->via == VIA_SAMPLER)
        read_unit(link, use->index, use->uniform->kind);
    else if (use->image)
        use_image(link, use->image, use->access & ACCESS_MAY_WRITE);
    else
        use_range(link, &use->range, use->via != VIA_UNIFORM_BLOCK && use->access & ACCESS_MAY_WRITE);
}

static void use_all_ranges(Link *link, GLenum target)
{
    const BufferRanges *ranges = buffer_ranges(link->context, target);
    for (size_t i = 0; i < ranges->count; i++)
        use_range(link, &ranges->items[i], target != GL_UNIFORM_BUFFER);
}

/* For shaders of which the trace does not say what they use. */
static void use_all_memory(Link *link)
{
    const ImageUnits *images = &link->context->programs.image_units;
    for (size_t i = 0; i < images->count; i++)
        use_image(link, &images->items[i], true);
    use_all_ranges(link, GL_SHADER_STORAGE_BUFFER);
    use_all_ranges(link, GL_ATOMIC_COUNTER_BUFFER);
}

static void use_all_units(Link *link)
{
    TextureState *state = &link->context->texture;
    for (GLuint unit = 0; unit <= state->units_used && unit < MAX_UNITS; unit++)
        for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
            if (state->units[unit].bound[kind] || !unit)
                read_unit(link, unit, kind);
    use_all_ranges(link, GL_UNIFORM_BUFFER);
}

static void use_fixed_pipeline(Link *link)
{
    static const GLenum targets[] = {GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_NV};
    const Context *context = link->context;
    unsigned switches = context->draw.switches.enabled;
    for (size_t i = 0; switches & (SWITCH_VERTEX_ASSEMBLY | SWITCHES_FRAGMENT) && i < COUNT_OF(targets);
         i++) {
        const Slot *bound =
            find_slot(link->state, TOPIC_BINDING, binding_key(OBJECT_ASSEMBLY_PROGRAM, targets[i]));
        read_object(link, holder_named(link, OBJECT_ASSEMBLY_PROGRAM, slot_value(bound)));
    }
    if (program_of_stage(&context->programs, STAGE_FRAGMENT))
        return;
    if (switches & SWITCHES_FRAGMENT)
        use_all_units(link);
    for (uint32_t units = context->texture.enabled_units; units; units &= units - 1) {
        GLuint unit = __builtin_ctz(units);
        read_unit(link, unit, __builtin_ctz(context->texture.units[unit].enabled));
    }
}

static void use_programs(Link *link)
{
    Check check = {link->call, link->does, role_positions[link->does->signature], .context = link->context};
    RunningPrograms running = running_programs(&check);
    read_object(link, holder_of_object(link, link->context->programs.pipeline));
    for (size_t i = 0; i < running.count; i++) {
        const Program *program = running.items[i];
        read_object(link, holder_of_object(link, program));
        if (!program->known)
            use_all_units(link);
        if (program_property(program, GL_SHADER_STORAGE_BLOCK) == PROPERTY_UNKNOWN)
            use_all_memory(link);
    }
    visit_uses(&check, VIA_COMMANDS | VIA_BLOCKS | VIA_SAMPLER | VIA_IMAGE, take_use, link);
    if (link->does->effect != EFFECT_DISPATCH)
        use_fixed_pipeline(link);
}

static void record_feedback(Link *link)
{
    const TransformFeedback *feedback = link->context->feedback.bound;
    if (!is_recording(feedback))
        return;
    for (size_t i = 0; i < feedback->buffers.count; i++) {
        const BufferRange *range = &feedback->buffers.items[i];
        update_place(link, buffer_place(link, range->buffer, range->offset, range->size));
    }
    update_place(link, (Place){holder_of_object(link, feedback), WHOLE_REGION}); /* its count of vertices */
}

/* The result of a query is a group, which each draw joins while the query is active. */
static void begin_query(Link *link)
{
    Holder *query = holder_of(
        link->store, object_key(link->step, OBJECT_QUERY, (uint64_t)call_argument(link->call, ARG_id, 0)));
    Step *result = step_store_add_group(link->store, link->step);
    result->is_drawn = true;
    step_need(result, link->step, true);
    slot_overwrite(link->store, slot_of(query, TOPIC_DRAWING, KEY_ANY), WHOLE_REGION, result);
    slot_replace(slot_of(link->state, TOPIC_DRAWING, KEY_ANY), (Writer){result, slot_key(link)});
}

static void end_query(const Link *link)
{
    Slot *open = slot_of(link->state, TOPIC_DRAWING, KEY_ANY);
    slot_replace(open, (Writer){.detail = slot_key(link)});
    open->count--;
}

static void join_queries(Link *link)
{
    const Slot *open = find_slot(link->state, TOPIC_DRAWING, KEY_ANY);
    for (size_t i = 0; open && i < open->count; i++)
        step_need(open->writers[i].step, link_work(link), false);
}

static Holder *share_group(const Link *link)
{
    return holder_of(link->store, (ObjectKey){.kind = HOLDER_SHARE_GROUP, .owner = link->step->share_group});
}

/* Of each kind the latest before a reader will do, since it follows every writer that an earlier one did. */
static void apply_barrier(const Link *link)
{
    const Call *call = link->call;
    bool is_across = link->does->effect != EFFECT_SYNCHRONIZE || function_has(call->function, FLAG_WAITS) ||
                     function_takes(call->function, ARG_sync) || call->function == FN_glFlush;
    uint32_t key =
        mix(link->traits->family, is_across ? link->context->id : call_argument(call, ARG_barriers, 0));
    slot_replace(slot_of(is_across ? share_group(link) : link->state, TOPIC_BARRIER, key),
                 (Writer){link->step});
}

static void need_barriers(Link *link)
{
    need_summary(link, link_work(link), link->state, TOPIC_BARRIER);
    if (link->context->shared->contexts > 1)
        need_summary(link, link_work(link), share_group(link), TOPIC_BARRIER);
}

static void link_draw(Link *link)
{
    static const Topic topics[] = {TOPIC_SETTING, TOPIC_ATTRIBUTE, TOPIC_BINDING,
                                   TOPIC_STACK,   TOPIC_ACTIVITY,  TOPIC_NONE};
    need_summaries(link, link_work(link), link->state, topics);
    use_programs(link);
    /* A list that is kept for the state that it leaves still draws, and should not do so on undefined pixels.
     */
    if (link->is_listed)
        need_summary(link, link->step, link->state, TOPIC_CLEAR);
    if (link->takes_effect && link->does->effect != EFFECT_DISPATCH) {
        record_feedback(link);
        join_queries(link);
    }
    if (link->does->effect != EFFECT_DRAW_PIXELS)
        return;
    need_summary(link, link->step, link->state, TOPIC_RASTER_POSITION);
    if (link->takes_effect && function_takes(link->call->function, ARG_xmove)) {
        Link context_wide = *link;
        context_wide.subject = link->state;
        write_setting(&context_wide, TOPIC_RASTER_POSITION, family_key(FN_glRasterPos2f), (Writer){0});
    }
}

/* GL 4.6 compatibility §12.1.3, §12.2.2, §13.7: these are stored in eye coordinates. */
static bool is_transformed(const Link *link)
{
    GLenum name = (GLenum)call_argument(link->call, ARG_pname, 0);
    return link->does->family == FN_glClipPlane || name == GL_POSITION || name == GL_SPOT_DIRECTION ||
           name == GL_EYE_PLANE;
}

/* A material keeps the colour that it tracked last. GL 4.6 compatibility §12.2.3. */
static void keep_tracked_color(const Link *link)
{
    const Slot *tracking =
        find_slot(link->state, TOPIC_SETTING, mix(family_key(FN_glEnable), GL_COLOR_MATERIAL));
    bool stops = link->call->function == FN_glColorMaterial ||
                 (link->call->function == FN_glDisable && link->call->args[0].u == GL_COLOR_MATERIAL);
    if (!stops || !slot_may_be_set(tracking))
        return;
    Step *color = step_store_add_group(link->store, link->step);
    step_need(color, link->step, false);
    need_slot(color, tracking, false);
    need_summary(link, color, link->state, TOPIC_ATTRIBUTE);
    uint32_t tracked = 0;
    for (GLenum face = GL_FRONT; face <= GL_FRONT_AND_BACK; face++) {
        const Slot *mode = find_slot(link->state, TOPIC_SETTING, mix(family_key(FN_glColorMaterial), face));
        need_slot(color, mode, false);
        if (slot_latest(mode))
            tracked = mix(tracked, slot_value(mode));
    }
    slot_replace(slot_of(link->state, TOPIC_SETTING, mix(family_key(FN_glColorMaterial), ~tracked)),
                 (Writer){color});
}

static void link_setting(Link *link)
{
    static const Topic raster_topics[] = {TOPIC_SETTING, TOPIC_ATTRIBUTE, TOPIC_STACK, TOPIC_BINDING,
                                          TOPIC_NONE};
    if (link->traits->topic == TOPIC_RASTER_POSITION)
        need_summaries(link, link->step, link->state, raster_topics);
    else if (link->does->effect == EFFECT_UNKNOWN) /* it may add to what the one before it did */
        need_slot(link->step, find_slot(link->subject, TOPIC_SETTING, slot_key(link)), false);
    else if (is_transformed(link))
        need_slot(link->step, find_slot(link->state, TOPIC_STACK, matrix_key(GL_MODELVIEW)), false);
    else if (link->call->function == FN_glRenderMode)
        need_summary(link, link->step, link->state, TOPIC_SETTING);
    else if (link->takes_effect)
        keep_tracked_color(link);
}

void link_pipeline(Link *link)
{
    static const Topic pixel_topics[] = {TOPIC_SETTING, TOPIC_ACTIVITY, TOPIC_NONE};
    FunctionId function = link->call->function;
    Effect effect = link->does->effect;
    Topic topic = link->traits->topic;
    if (effect == EFFECT_CALL || function == FN_glEnd)
        return;
    bool runs_shaders = function_has(function, FLAG_RUNS_SHADERS);
    if (runs_shaders)
        link_draw(link);
    else if (function_has(function, FLAG_WRITES_FRAMEBUFFER | FLAG_READS_BACK))
        need_summaries(link, link_work(link), link->state, pixel_topics);
    else if (topic == TOPIC_SETTING || topic == TOPIC_RASTER_POSITION)
        link_setting(link);
    link_transfer(link);
    if (link->traits->uses_framebuffers)
        link_framebuffers(link);
    if (runs_shaders || link->traits->uses_framebuffers || effect == EFFECT_STORE ||
        function_has(function, FLAG_READS_BACK))
        need_barriers(link);
    if (!link->takes_effect)
        return;
    bool is_query = link->does->family == FN_glBeginQuery || link->does->family == FN_glBeginQueryIndexed;
    if (is_query && effect == EFFECT_BEGIN)
        begin_query(link);
    else if (is_query)
        end_query(link);
    else if (effect == EFFECT_SYNCHRONIZE || function_has(function, FLAG_WAITS))
        apply_barrier(link);
}
