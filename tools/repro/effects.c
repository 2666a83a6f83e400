/* Which state a call becomes. */
#include "api/enums.h"
#include "tools/repro/dependencies.h"

enum { STORAGE_FRAMES = 16 }; /* more than a rule about a habit looks back */

static GLenum matrix_mode(const Link *link)
{
    const Step *step = slot_latest(find_slot(link->state, TOPIC_SELECTOR, family_key(FN_glMatrixMode)));
    return (GLenum)call_argument(link->call, ARG_mode, step ? step->call->args[0].i : GL_MODELVIEW);
}

static bool is_matrix_call(const Link *link)
{
    return link->traits->family == family_key(FN_glPushMatrix);
}

static bool is_texture_switch(GLenum cap)
{
    return cap == GL_TEXTURE_1D || cap == GL_TEXTURE_2D || cap == GL_TEXTURE_3D ||
           cap == GL_TEXTURE_CUBE_MAP || cap == GL_TEXTURE_RECTANGLE || cap == GL_TEXTURE_EXTERNAL_OES ||
           cap == GL_TEXTURE_GEN_STR_OES || (cap >= GL_TEXTURE_GEN_S && cap <= GL_TEXTURE_GEN_Q);
}

bool slot_is_per_unit(const Link *link)
{
    if (link->traits->topic == TOPIC_SETTING && link->traits->family == family_key(FN_glEnable))
        return is_texture_switch((GLenum)link->call->args[0].u);
    if (is_matrix_call(link))
        return matrix_mode(link) == GL_TEXTURE;
    return function_has(link->call->function, FLAG_PER_UNIT);
}

uint32_t slot_key(const Link *link)
{
    const Traits *traits = link->traits;
    const Call *call = link->call;
    uint32_t key = traits->topic == TOPIC_ATTACHMENT ? 1 : traits->family;
    ObjectKind bound = function_bound_kind(call->function);
    for (uint32_t rest = traits->topic == TOPIC_MAPPING ? 0 : link->does->keys; rest; rest &= rest - 1) {
        int index = __builtin_ctz(rest);
        /* A target only leads to an object, but for a cube's faces and the default textures. */
        bool leads = index == role_position(call->function, ARG_target) && bound && bound != OBJECT_TEXTURE;
        bool is_level = traits->topic == TOPIC_ATTACHMENT &&
                        functions[call->function].parameters[index].type != TYPE_ENUM;
        if (!leads && !is_level)
            key = mix(key, call->args[index].u);
    }
    if (is_matrix_call(link))
        key = mix(key, matrix_mode(link));
    if (slot_is_per_unit(link))
        key = mix(key, link->context->texture.active_unit);
    bool is_coordinates =
        functions[call->function].canonical == FN_glTexCoordPointer ||
        call->function == FN_glTexCoordPointerEXT || call->function == FN_glInterleavedArrays ||
        (traits->family == family_key(FN_glEnableClientState) && call->args[0].u == GL_TEXTURE_COORD_ARRAY);
    return is_coordinates ? mix(key, link->context->arrays.client_active_texture) : key;
}

/* A setting made inside glPushAttrib brings the push with it, and so the pop that may undo it. */
static uint32_t enter_scope(const Link *link)
{
    static const FunctionId pushes[] = {FN_glPushAttrib, FN_glPushClientAttrib};
    uint32_t scope = 0;
    for (size_t kind = 0; kind < COUNT_OF(pushes); kind++) {
        const Slot *stack = find_slot(link->state, TOPIC_STACK, family_key(pushes[kind]));
        need_slot(link->step, stack, false);
        for (size_t i = 0; stack && i < stack->count; i++)
            scope = mix(scope, stack->writers[i].step->call->args[0].u + kind) | 1;
    }
    return scope;
}

static void write_slot(const Link *link, Holder *holder, Topic topic, uint32_t key)
{
    slot_replace(slot_of(holder, topic, key), (Writer){link->step});
}

static void write_setting(const Link *link, Topic topic, uint32_t key, Writer writer)
{
    writer.step = link->step;
    writer.scope = enter_scope(link);
    slot_replace(slot_of(link->subject, topic, key), writer);
}

static void note_first_bindings(const Link *link)
{
    for (size_t i = 0; i < link->step->object_count; i++) {
        Holder *holder = holder_of(link->store, link->step->objects[i]);
        holder->retired = 0;
        if (holder->key.name && !slot_latest(find_slot(holder, TOPIC_FIRST_BINDING, KEY_ANY)) &&
            holder->key.kind != OBJECT_PROGRAM)
            write_slot(link, holder, TOPIC_FIRST_BINDING, KEY_ANY);
    }
}

static void bind(const Link *link, ObjectKind kind, uint64_t point, uint64_t target, uint64_t name)
{
    write_setting(link, TOPIC_BINDING, binding_key(kind, point),
                  (Writer){.detail = (uint32_t)target, .name = (GLuint)name});
}

static void bind_texture_units(const Link *link)
{
    enum { MOST_UNITS = 256 };
    const Value *args = link->call->args;
    for (int64_t i = 0; i < args[1].i && i < MOST_UNITS; i++)
        bind(link, OBJECT_TEXTURE, args[0].u + (uint64_t)i, 0, 0);
}

static void apply_binding(const Link *link)
{
    const Function *function = &functions[link->call->function];
    const Value *args = link->call->args;
    int last = function->parameter_count - 1;
    ObjectKind kind = last >= 0 ? function->parameters[last].object : OBJECT_NONE;
    note_first_bindings(link);
    if (function->canonical == FN_glBindTexture) {
        bind(link, kind, link->context->texture.active_unit, args[0].u, args[1].u);
    } else if (function->canonical == FN_glBindMultiTextureEXT) {
        bind(link, kind, args[0].u - GL_TEXTURE0, args[1].u, args[2].u);
    } else if (function->canonical == FN_glBindTextures) {
        bind_texture_units(link);
    } else if (kind == OBJECT_FRAMEBUFFER) {
        if (args[0].u != GL_READ_FRAMEBUFFER)
            bind(link, kind, GL_DRAW_FRAMEBUFFER, 0, args[1].u);
        if (args[0].u != GL_DRAW_FRAMEBUFFER)
            bind(link, kind, GL_READ_FRAMEBUFFER, 0, args[1].u);
    } else if (kind && last <= 1) {
        bool has_points = last == 1 && !object_has_one_target(kind);
        /* glBindTextureUnit binds to the texture's own target. */
        const Texture *texture =
            kind == OBJECT_TEXTURE ? object_find(link->context, kind, (GLuint)args[last].u) : NULL;
        GLenum target = texture ? texture->target : 0;
        bind(link, kind, has_points ? args[0].u : 0, target, args[last].u);
    } else if (link->does->object == OBJECT_BUFFER && function_takes(link->call->function, ARG_index)) {
        write_setting(link, TOPIC_SETTING, mix(binding_key(OBJECT_BUFFER, args[0].u), args[1].u),
                      (Writer){0});
        /* An indexed binding sets the context's general one too. GL 4.6 core §6.1.1. */
        Link general = *link;
        general.subject = link->state;
        bind(&general, OBJECT_BUFFER, args[0].u, 0, args[2].u);
    } else {
        write_setting(link, TOPIC_SETTING, slot_key(link), (Writer){0});
    }
}

static void apply_stack(const Link *link)
{
    Slot *stack = slot_of(link->state, TOPIC_STACK, slot_key(link));
    Action action = link->traits->action;
    if (action == ACTION_LOAD || action == ACTION_CLOSE) {
        while (stack->count && !stack->writers[stack->count - 1].opens)
            stack->count--;
    }
    if (action != ACTION_CLOSE)
        slot_append(stack, (Writer){link->step, .opens = action == ACTION_OPEN});
    else if (stack->count)
        step_pair(link->step, stack->writers[--stack->count].step);
}

static void apply_pair(const Link *link, Holder *holder, uint32_t key)
{
    Slot *slot = slot_of(holder, link->traits->topic, key);
    if (link->traits->action == ACTION_CLOSE)
        step_pair(link->step, slot_latest(slot));
    slot->count = 0;
    if (link->traits->action == ACTION_OPEN)
        slot_append(slot, (Writer){link->step});
}

/* An end takes away all that its object did since the matching begin, and is then the object's content. */
static void apply_span(const Link *link)
{
    Slot *spans = slot_of(link->state, TOPIC_SPAN, KEY_ANY);
    size_t count = 0;
    bool has_ended = false;
    for (size_t i = 0; i < spans->count; i++) {
        Writer writer = spans->writers[i];
        bool is_own = writer.name == link->subject->key.name;
        step_need(link->step, is_own && writer.opens ? writer.step : NULL, true);
        if (is_own && link->traits->action == ACTION_CLOSE && writer.detail == link->traits->family) {
            step_pair(link->step, writer.step);
            has_ended = true;
        }
        if (!is_own || !has_ended)
            spans->writers[count++] = writer;
    }
    spans->count = count;
    if (link->traits->action == ACTION_OPEN)
        slot_append(spans, (Writer){link->step, link->traits->family, .name = link->subject->key.name,
                                    .opens = true});
    else
        write_slot(link, link->subject, TOPIC_CONTENT, link->traits->family);
}

bool joins_span(const StepStore *store, const Context *context, const Call *call)
{
    enum { MOST_DRAWS = 64 };
    if (semantics[call->function].effect != EFFECT_DRAW)
        return false;
    const Slot *spans = open_spans(holder_find(store, object_key_in(0, context->id, OBJECT_NONE, 0)));
    return spans && spans->count && spans->count < MOST_DRAWS;
}

static void apply_storage(const Link *link)
{
    uint32_t key = slot_key(link);
    if (link->subject->key.kind == OBJECT_BUFFER) {
        key = KEY_ANY;
        holder_forget(link->subject, TOPIC_CONTENT);
        holder_forget(link->subject, TOPIC_MAPPING);
    } else {
        write_slot(link, link->subject, TOPIC_EARLIER_STORAGE, mix(key, link->step->frame % STORAGE_FRAMES));
    }
    write_slot(link, link->subject, TOPIC_STORAGE, key);
}

/* A name that is made again starts afresh. Its deletion comes along, since that unbound the old object. */
static void apply_creation(Link *link, int index)
{
    const Call *call = link->call;
    for (size_t i = 0, count = argument_name_count(call, index); i < count; i++) {
        ObjectKind kind = argument_object(call, index);
        Holder *holder = holder_of(link->store, object_key(link->step, kind, argument_name(call, index, i)));
        if (kind == OBJECT_DISPLAY_LIST || !holder->key.name)
            continue;
        if (count == 1 && slot_latest(find_slot(holder, TOPIC_FIRST_BINDING, KEY_ANY)))
            need_slot(link->step, find_slot(holder, TOPIC_DELETION, KEY_ANY), false);
        holder_forget(holder, TOPIC_COUNT);
        holder->retired = 0;
        holder->status = (FramebufferFact){0};
        write_slot(link, holder, TOPIC_CREATION, KEY_ANY);
        link->subject = holder;
    }
}

static void apply_deletion(const Link *link, int index)
{
    enum { MOST_LISTS = 1 << 16 };
    const Call *call = link->call;
    ObjectKind kind = argument_object(call, index);
    bool is_range = kind == OBJECT_DISPLAY_LIST;
    int64_t count = is_range ? call->args[1].i : (int64_t)argument_name_count(call, index);
    for (int64_t i = 0; i < count && (!is_range || i < MOST_LISTS); i++) {
        uint64_t name = is_range ? call->args[0].u + (uint64_t)i : argument_name(call, index, (size_t)i);
        Holder *holder = name ? holder_find(link->store, object_key(link->step, kind, name)) : NULL;
        if (!holder)
            continue;
        if (is_range)
            holder_forget(holder, TOPIC_COUNT);
        write_slot(link, holder, TOPIC_DELETION, KEY_ANY);
        holder_retire(link->store, holder);
    }
}

static uint32_t topics_of_lists(const Link *link)
{
    uint32_t topics = 0;
    for (size_t i = 0; i < link->step->object_count; i++)
        topics |= holder_of(link->store, link->step->objects[i])->list_topics;
    return topics;
}

/* The latest run of each list that sets anything stands for all that it set. */
static void apply_list_run(const Link *link)
{
    const uint32_t passing = 1 << TOPIC_NONE | 1 << TOPIC_ACTIVITY | 1 << TOPIC_STACK | 1 << TOPIC_LIST_RUN;
    uint32_t topics = topics_of_lists(link) & ~passing;
    if (topics)
        write_setting(link, TOPIC_LIST_RUN,
                      link->call->function == FN_glCallList ? (uint32_t)link->call->args[0].u : 0,
                      (Writer){0});
    if (topics & 1 << TOPIC_BINDING)
        write_setting(link, TOPIC_BINDING, KEY_ANY, (Writer){0});
    if (topics & 1 << TOPIC_SELECTOR)
        write_setting(link, TOPIC_SELECTOR, KEY_ANY, (Writer){0});
}

static void apply_list_bracket(const Link *link)
{
    Slot *open = slot_of(link->state, TOPIC_ACTIVITY, KEY_OPEN_LIST);
    Step *start = slot_latest(open);
    open->count = 0;
    if (link->call->function == FN_glNewList) {
        slot_append(open, (Writer){link->step});
    } else if (start) {
        Holder *list = holder_of(link->store, object_key(start, OBJECT_DISPLAY_LIST, start->call->args[0].u));
        step_pair(link->step, start);
        holder_forget(list, TOPIC_COUNT);
        slot_append(slot_of(list, TOPIC_STORAGE, KEY_ANY), (Writer){start});
        list->retired = 0;
        list->list_topics = link->state->list_topics;
    }
    link->state->list_topics = 0;
}

void link_into_list(Link *link)
{
    Step *start = slot_latest(find_slot(link->state, TOPIC_ACTIVITY, KEY_OPEN_LIST));
    if (!start)
        return;
    step_need(link->step, start, true);
    step_need(start, link->step, false);
    link->state->list_topics |= UINT32_C(1) << link->traits->topic | topics_of_lists(link);
    if (link->traits->topic == TOPIC_ACTIVITY && !link->context->core.compile_and_execute)
        apply_pair(link, link->state, ~slot_key(link));
}

static Topic store_side(const Link *link)
{
    const char *name = enum_name(API_GL, GROUP_NONE, (uint32_t)link->call->args[0].u);
    return name && strncmp(name, "GL_PACK", strlen("GL_PACK")) == 0 ? TOPIC_PACK : TOPIC_UNPACK;
}

static void apply_topic(const Link *link, Topic topic)
{
    switch (topic) {
    case TOPIC_NONE:
        break;
    case TOPIC_BINDING:
        apply_binding(link);
        break;
    case TOPIC_STACK:
        apply_stack(link);
        break;
    case TOPIC_STORAGE:
        apply_storage(link);
        break;
    case TOPIC_LIST_RUN:
        apply_list_run(link);
        break;
    case TOPIC_CLEAR:
        write_slot(link, link->state, topic,
                   binding_key(OBJECT_FRAMEBUFFER, link->context->framebuffer.draw->object.name != 0));
        break;
    case TOPIC_CONTENT:
        write_slot(link, link->subject, topic, slot_key(link) % CONTENT_SLOTS);
        break;
    case TOPIC_BUILD:
        holder_forget(link->subject, TOPIC_UNIFORM);
        write_slot(link, link->subject, topic, KEY_ANY);
        break;
    case TOPIC_ATTACHMENT:
    case TOPIC_SOURCE:
    case TOPIC_UNIFORM:
        write_slot(link, link->subject, topic, slot_key(link));
        break;
    default:
        write_setting(link, topic == TOPIC_UNPACK ? store_side(link) : topic, slot_key(link), (Writer){0});
        break;
    }
}

void link_effects(Link *link)
{
    const Traits *traits = link->traits;
    if (link->does->creates >= 0)
        apply_creation(link, link->does->creates);
    if (link->does->deletes >= 0)
        apply_deletion(link, link->does->deletes);
    if (link->call->function == FN_glNewList || link->call->function == FN_glEndList) {
        apply_list_bracket(link);
    } else if (traits->topic == TOPIC_SPAN) {
        apply_span(link);
    } else if (joins_span(link->store, link->context, link->call)) {
        Slot *spans = open_spans(link->state);
        slot_append(spans, (Writer){link->step, .name = spans->writers[spans->count - 1].name});
    } else if (traits->action != ACTION_REPLACE && traits->topic != TOPIC_STACK) {
        apply_pair(link, link->subject, slot_key(link));
        /* A query comes to be when it is first begun. */
        if (traits->topic == TOPIC_ACTIVITY && !function_has(link->call->function, FLAG_RUNS_SHADERS))
            note_first_bindings(link);
    } else {
        apply_topic(link, traits->topic);
    }
}
