/* What a call needs: the objects that it names, and the state that decides which others it works on. */
#include "api/lists.h"
#include "api/payload.h"
#include "tools/repro/tracking/places.h"
#include "validators/subject.h"

void need_slot(Step *step, const Slot *slot, bool firm)
{
    for (size_t i = 0; slot && i < slot->count; i++)
        step_need(step, slot->writers[i].step, firm);
}

void need_topic(Step *step, const Holder *holder, Topic topic, bool firm)
{
    for (const Slot *slot = holder ? holder->slots : NULL; slot; slot = slot->hh.next) {
        if (slot->id.topic == topic)
            need_slot(step, slot, firm);
    }
}

static void need_selector(const Link *link, FunctionId function)
{
    need_slot(link->step, find_slot(link->state, TOPIC_SELECTOR, family_key(function)), false);
}

/* Returns the name that was bound last. Unbinding is left to the validator to judge, as it is mostly idle. */
static GLuint need_binding(const Link *link, ObjectKind kind, uint64_t point, GLenum target)
{
    const Slot *slot = find_slot(link->state, TOPIC_BINDING, binding_key(kind, point));
    GLuint name = 0;
    for (size_t i = 0; slot && i < slot->count; i++) {
        const Writer *writer = &slot->writers[i];
        if (target && writer->detail && writer->detail != target)
            continue;
        step_need(link->step, writer->step, writer->value && slot->count == 1);
        name = writer->value;
    }
    return name;
}

static Holder *use_object(const Link *link, ObjectKind kind, uint64_t name)
{
    ObjectKey key = object_key(link->step, kind, name);
    step_add_object(link->step, key);
    return holder_of(link->store, key);
}

/* Where draws are followed, each gets the storage that it finds. What an array or an attachment had when it
 * was set would only be ballast. */
static bool needs_storage(const Link *link)
{
    Topic topic = link->traits->topic;
    return !follows_draws(link) || (topic != TOPIC_SETTING && topic != TOPIC_ATTACHMENT);
}

static GLuint name_of(const Object *object, GLuint otherwise)
{
    return object ? object->name : otherwise;
}

/* The validators say what is bound. For a kind that they do not follow, it is what was bound last. */
static Holder *use_bound(const Link *link, ObjectKind kind, GLenum point)
{
    GLuint last = need_binding(link, kind, point, 0);
    GLenum target = point ? point : call_target(link->call);
    return use_object(link, kind, name_of(object_bound(link->context, kind, target), last));
}

static Holder *use_buffer(const Link *link, GLenum target)
{
    const Object *buffer = object_bound(link->context, OBJECT_BUFFER, target);
    if (target == GL_ELEMENT_ARRAY_BUFFER)
        need_slot(link->step,
                  find_slot(use_bound(link, OBJECT_VERTEX_ARRAY, 0), TOPIC_BINDING,
                            binding_key(OBJECT_BUFFER, target)),
                  buffer != NULL);
    else
        need_binding(link, OBJECT_BUFFER, target, 0);
    Holder *holder = use_object(link, OBJECT_BUFFER, name_of(buffer, 0));
    bool is_replaced = link->traits->topic == TOPIC_STORAGE && link->does->object == OBJECT_BUFFER;
    if (!is_replaced && needs_storage(link))
        need_topic(link->step, holder, TOPIC_STORAGE, link->traits->topic != TOPIC_STORAGE);
    return holder;
}

static Holder *use_texture(const Link *link)
{
    GLuint unit = link->context->texture.active_unit;
    if (link->does->addressing == ADDRESSED_BY_UNIT)
        unit = (GLuint)call_argument(link->call, ARG_texunit, 0) - GL_TEXTURE0;
    else
        need_selector(link, FN_glActiveTexture);
    const Texture *texture = call_subject(link->context, link->call);
    if (texture)
        need_binding(link, OBJECT_TEXTURE, unit, texture->target);
    return use_object(link, OBJECT_TEXTURE, name_of((const Object *)texture, 0));
}

/* The calls in a slot, with the storage of the images or buffers that the latest of them names. */
static void need_with_storage(const Link *link, const Slot *slot)
{
    const Step *attach = slot_latest(slot);
    need_slot(link->step, slot, true);
    for (size_t i = 0; attach && i < attach->object_count; i++) {
        const Holder *image = holder_find(link->store, attach->objects[i]);
        for (const Slot *storage = image ? image->slots : NULL; storage; storage = storage->hh.next) {
            const Step *step = storage->id.topic == TOPIC_STORAGE ? slot_latest(storage) : NULL;
            /* A copy into an image of the framebuffer would need the copy before it, and so on for ever. */
            if (step)
                need_slot(link->step, storage, !traits_of(step->call->function)->uses_framebuffers);
        }
    }
}

/* Only the driver knows all that makes a framebuffer complete, so it is taken as it stands. */
void need_attachments(const Link *link, const Holder *framebuffer, int side)
{
    link->step->framebuffers[side] = framebuffer->status;
    for (const Slot *slot = framebuffer->slots; slot; slot = slot->hh.next) {
        if (slot->id.topic == TOPIC_SETTING)
            need_slot(link->step, slot, framebuffer->key.name != 0);
        else if (slot->id.topic == TOPIC_ATTACHMENT)
            need_with_storage(link, slot);
        else if (slot->id.topic == TOPIC_BUILD || slot->id.topic == TOPIC_FIRST_BINDING)
            need_slot(link->step, slot, false);
    }
}

static Holder *use_framebuffer(const Link *link, GLenum target)
{
    return use_bound(link, OBJECT_FRAMEBUFFER, target == GL_READ_FRAMEBUFFER ? target : GL_DRAW_FRAMEBUFFER);
}

static void use_framebuffers(const Link *link)
{
    if (function_has(link->call->function, FLAG_WRITES_FRAMEBUFFER))
        need_attachments(link, use_framebuffer(link, GL_DRAW_FRAMEBUFFER), 0);
    if (function_has(link->call->function, FLAG_READS_FRAMEBUFFER)) {
        need_attachments(link, use_framebuffer(link, GL_READ_FRAMEBUFFER), 1);
        if (!follows_draws(link))
            need_slot(link->step, find_slot(link->state, TOPIC_CLEAR, binding_key(OBJECT_FRAMEBUFFER, 0)),
                      false);
    }
}

static void need_build(const Link *link, const Holder *program)
{
    Step *build = slot_latest(find_slot(program, TOPIC_BUILD, KEY_ANY));
    step_need(link->step, build, true);
    if (link->does->slot && !link->step->source)
        link->step->source = build;
}

static Holder *use_program(const Link *link)
{
    need_binding(link, OBJECT_PROGRAM_PIPELINE, 0, 0);
    Holder *program = use_bound(link, OBJECT_PROGRAM, 0);
    need_build(link, program);
    return program;
}

static void use_list(const Link *link, uint64_t name)
{
    const Holder *list = use_object(link, OBJECT_DISPLAY_LIST, name);
    need_slot(link->step, find_slot(list, TOPIC_STORAGE, KEY_ANY), true);
}

static void use_lists(const Link *link)
{
    need_selector(link, FN_glListBase);
    for (size_t i = 0; call_lists_are_known(link->call) && i < call_list_count(link->call); i++)
        use_list(link, call_list_at(link->call, link->context->core.list_base, i));
}

static void use_name(Link *link, int index, ObjectKind kind, uint64_t name)
{
    const Traits *traits = link->traits;
    if (kind == OBJECT_DISPLAY_LIST) {
        if (link->call->function == FN_glCallList)
            use_list(link, name);
        return;
    }
    Holder *holder = use_object(link, kind, name);
    bool is_subject = index == link->does->subject && traits->topic != TOPIC_ACTIVITY;
    if (is_subject)
        link->subject = holder;
    need_slot(link->step, find_slot(holder, TOPIC_CREATION, KEY_ANY), true);
    /* A name that is deleted and bound again in each frame would lead back through them all. */
    if (!follows_draws(link) || !holder->retired || traits->topic != TOPIC_BINDING)
        need_slot(link->step, find_slot(holder, TOPIC_FIRST_BINDING, KEY_ANY), false);
    need_slot(link->step, find_slot(holder, TOPIC_DELETION, KEY_ANY),
              holder->retired && traits->topic != TOPIC_BINDING);
    if (holder->key.kind == OBJECT_PROGRAM && traits->topic != TOPIC_BUILD && traits->topic != TOPIC_SOURCE)
        need_build(link, holder);
    if (traits->topic != TOPIC_BINDING && needs_storage(link) &&
        (!is_subject || traits->topic != TOPIC_STORAGE))
        need_topic(link->step, holder, TOPIC_STORAGE, kind == OBJECT_BUFFER);
    if (kind == OBJECT_FRAMEBUFFER && (traits->uses_framebuffers || traits->topic == TOPIC_NONE))
        need_attachments(link, holder, index == 0);
}

static void use_names(Link *link)
{
    const Call *call = link->call;
    for (int index = 0; index < functions[call->function].parameter_count; index++) {
        if (index == link->does->creates || index == link->does->deletes ||
            functions[call->function].parameters[index].is_output)
            continue;
        for (size_t i = 0, count = argument_name_count(call, index); i < count; i++)
            use_name(link, index, argument_object(call, index), argument_name(call, index, i));
    }
}

/* The buffers and the pixel store that give a pointer its meaning. */
static void use_pointers(const Link *link)
{
    FunctionId function = link->call->function;
    for (int index = 0; index < functions[function].parameter_count; index++) {
        GLenum target = payload_buffer(function, index);
        if (target)
            use_buffer(link, target);
        if (target == GL_PIXEL_PACK_BUFFER || target == GL_PIXEL_UNPACK_BUFFER)
            need_topic(link->step, link->state, target == GL_PIXEL_PACK_BUFFER ? TOPIC_PACK : TOPIC_UNPACK,
                       false);
    }
    if (function_has(function, FLAG_READS_ARRAYS)) {
        Holder *arrays = use_bound(link, OBJECT_VERTEX_ARRAY, 0);
        need_summary(link, link->step, arrays, TOPIC_SETTING);
        need_summary(link, link->step, arrays, TOPIC_BINDING);
    }
}

static Holder *use_subject(const Link *link)
{
    GLenum target = call_target(link->call);
    ObjectKind kind = function_bound_kind(link->call->function);
    switch (kind) {
    case OBJECT_NONE:
        kind = binding_owner(link->call);
        return kind ? use_bound(link, kind, 0) : link->subject;
    case OBJECT_TEXTURE:
        return use_texture(link);
    case OBJECT_BUFFER:
        if (function_takes(link->call->function, ARG_readTarget))
            use_buffer(link, (GLenum)call_argument(link->call, ARG_readTarget, 0));
        return use_buffer(link, target);
    case OBJECT_FRAMEBUFFER:
        return use_framebuffer(link, target);
    case OBJECT_VERTEX_ARRAY:
        need_selector(link, FN_glClientActiveTexture);
        return use_bound(link, kind, 0);
    case OBJECT_PROGRAM:
        return use_program(link);
    default:
        return use_bound(link, kind, object_has_one_target(kind) ? 0 : target);
    }
}

/* A link reads the program's attached shaders as they are compiled now. */
static void need_sources(const Link *link)
{
    need_topic(link->step, link->subject, TOPIC_SOURCE, true);
    for (const Slot *slot = link->subject->slots; slot; slot = slot->hh.next) {
        const Step *attach = slot->id.topic == TOPIC_SOURCE ? slot_latest(slot) : NULL;
        for (size_t i = 0; attach && i < attach->object_count; i++) {
            if (!object_keys_equal(attach->objects[i], link->subject->key))
                need_build(link, holder_find(link->store, attach->objects[i]));
        }
    }
}

/* What the subject must have been through for the call to work. */
static void need_subject_state(const Link *link)
{
    const Traits *traits = link->traits;
    const Holder *subject = link->subject;
    if (traits->topic == TOPIC_BUILD) {
        need_sources(link);
    } else if (traits->topic == TOPIC_SPAN) {
        /* A span takes what shaders put out, into the buffers of its object. */
        use_program(link);
        for (const Slot *slot = subject->slots; slot; slot = slot->hh.next) {
            if (slot->id.topic == TOPIC_SETTING)
                need_with_storage(link, slot);
        }
    } else if (traits->topic == TOPIC_CONTENT || traits->topic == TOPIC_NONE) {
        need_topic(link->step, subject, TOPIC_STORAGE, false);
        need_topic(link->step, subject, TOPIC_MAPPING, link->does->effect == EFFECT_FLUSH);
    } else if (link->does->effect == EFFECT_MIPMAP) {
        for (const Slot *slot = subject->slots; slot; slot = slot->hh.next) {
            const Step *latest = slot_latest(slot);
            if (latest && (slot->id.topic == TOPIC_STORAGE || slot->id.topic == TOPIC_SETTING) &&
                semantics[latest->call->function].effect != EFFECT_MIPMAP)
                need_slot(link->step, slot, false);
        }
    }
    if (function_bound_kind(link->call->function) == OBJECT_FRAMEBUFFER && traits->topic == TOPIC_NONE)
        need_attachments(link, subject, 0);
}

void link_needs(Link *link, bool is_executed)
{
    const Traits *traits = link->traits;
    link->subject = link->state;
    link->first_object = link->step->object_count;
    use_names(link);
    if (!link->is_listed)
        use_pointers(link);
    if (link->call->function == FN_glCallLists)
        use_lists(link);
    if (!is_executed || link->does->effect == EFFECT_CALL)
        return;
    link->subject = use_subject(link);
    if (link->subject != link->state)
        need_subject_state(link);
    if (traits->uses_framebuffers)
        use_framebuffers(link);
    if (function_has(link->call->function, FLAG_RUNS_SHADERS)) {
        use_program(link);
        use_object(link, OBJECT_TEXTURE, 0);
    }
    if (link->does->family == FN_glPushMatrix)
        need_selector(link, FN_glMatrixMode);
    /* Some of these are legal only while a span is paused. */
    if (traits->topic == TOPIC_BINDING || traits->topic == TOPIC_SPAN || link->does->effect == EFFECT_DRAW)
        need_slot(link->step, open_spans(link->state), false);
    if (link->subject == link->state && traits->topic != TOPIC_SELECTOR && slot_is_per_unit(link))
        need_selector(link, FN_glActiveTexture);
}
