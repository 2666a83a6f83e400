/* Which state a call becomes. */
#include "api/enums.h"
#include "tools/repro/tracking/dependencies.h"

static GLenum matrix_mode(const Link *link)
{
    return (GLenum)call_argument(link->call, ARG_mode, link->context->fixed.matrix.mode);
}

uint32_t matrix_key(GLenum mode)
{
    return mix(family_key(FN_glPushMatrix), mode);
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

/* A shorter array leaves the rest of a longer one in place, and each name has a location of its own. */
static uint32_t mix_extent(uint32_t key, const Link *link)
{
    const Call *call = link->call;
    if (link->traits->topic != TOPIC_SOURCE)
        return function_takes(call->function, ARG_count) ? mix(key, call_argument(call, ARG_count, 0)) : key;
    int position = role_position(call->function, ARG_name);
    const Data *name = position >= 0 ? call_data(call, position) : NULL;
    for (size_t i = 0; name && i < name->size; i++)
        key = mix(key, ((const uint8_t *)name->bytes)[i]);
    return key;
}

uint32_t slot_key(const Link *link)
{
    const Traits *traits = link->traits;
    const Call *call = link->call;
    uint32_t key = traits->topic == TOPIC_ATTACHMENT ? 1 : traits->family;
    ObjectKind bound = function_bound_kind(call->function);
    for (uint32_t rest = traits->topic == TOPIC_MAPPING ? 0 : link->does->keys; rest; rest &= rest - 1) {
        int index = __builtin_ctz(rest);
        /* A target only leads to an object, but for a cube's faces and the defaults, of which each has its
         * own. */
        bool leads = index == role_position(call->function, ARG_target) && bound && bound != OBJECT_TEXTURE &&
                     bound != OBJECT_ASSEMBLY_PROGRAM;
        bool is_level = traits->topic == TOPIC_ATTACHMENT &&
                        functions[call->function].parameters[index].type != TYPE_ENUM;
        if (!leads && !is_level)
            key = mix(key, call->args[index].u);
    }
    key = is_matrix_call(link) ? matrix_key(matrix_mode(link)) : mix_extent(key, link);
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
            scope = mix(scope, stack->writers[i].value + kind) | 1;
    }
    return scope;
}

static void write_slot(const Link *link, Holder *holder, Topic topic, uint32_t key)
{
    slot_replace(slot_of(holder, topic, key), (Writer){link->step});
}

void write_setting(const Link *link, Topic topic, uint32_t key, Writer writer)
{
    writer.step = link->step;
    writer.scope = enter_scope(link);
    slot_replace(slot_of(link->subject, topic, key), writer);
}

static void bind(const Link *link, ObjectKind kind, uint64_t point, uint64_t target, uint64_t name)
{
    write_setting(link, TOPIC_BINDING, binding_key(kind, point),
                  (Writer){.detail = (uint32_t)target, .value = (GLuint)name});
}

/* glBindTextureUnit and glBindTextures bind to the texture's own target. */
static void bind_texture_unit(const Link *link, uint64_t unit, uint64_t name)
{
    const Texture *texture = object_find(link->context, OBJECT_TEXTURE, (GLuint)name);
    bind(link, OBJECT_TEXTURE, unit, texture ? texture->target : 0, name);
}

static void bind_texture_units(const Link *link)
{
    enum { FIRST, COUNT, NAMES };
    const Call *call = link->call;
    for (size_t i = 0; (int64_t)i < call->args[COUNT].i && i < MAX_UNITS; i++)
        bind_texture_unit(link, call->args[FIRST].u + i,
                          i < argument_name_count(call, NAMES) ? argument_name(call, NAMES, i) : 0);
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
    } else if (kind == OBJECT_TEXTURE && last == 1) {
        bind_texture_unit(link, args[0].u, args[1].u);
    } else if (kind && last <= 1) {
        bool has_points = last == 1 && !object_has_one_target(kind);
        bind(link, kind, has_points ? args[0].u : 0, 0, args[last].u);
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

/* The slot holds the pushes, and over each the latest change, which needs those before it. */
static void apply_stack(const Link *link)
{
    Slot *stack = slot_of(link->state, TOPIC_STACK, slot_key(link));
    Action action = link->traits->action;
    if (action == ACTION_MULTIPLY)
        step_need(link->step, slot_latest(stack), false);
    if (action != ACTION_OPEN && stack->count && !stack->writers[stack->count - 1].opens)
        stack->count--;
    if (action != ACTION_CLOSE)
        slot_append(stack, (Writer){link->step, .value = (GLuint)call_argument(link->call, ARG_mask, 0),
                                    .opens = action == ACTION_OPEN});
    else if (stack->count)
        step_pair(link->step, stack->writers[--stack->count].step);
}

void apply_pair(const Link *link, Holder *holder, uint32_t key)
{
    Slot *slot = slot_of(holder, link->traits->topic, key);
    if (link->traits->action == ACTION_CLOSE)
        step_pair(link->step, slot_latest(slot));
    slot->count = 0;
    if (link->traits->action == ACTION_OPEN)
        slot_append(slot, (Writer){link->step});
}

/* An end takes away all that its object did since the matching begin, and is then all that the object holds.
 */
static void apply_span(const Link *link)
{
    Slot *spans = slot_of(link->state, TOPIC_SPAN, KEY_ANY);
    size_t count = 0;
    bool has_ended = false;
    for (size_t i = 0; i < spans->count; i++) {
        Writer writer = spans->writers[i];
        bool is_own = writer.value == link->subject->key.name;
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
        slot_append(spans, (Writer){link->step, link->traits->family, .value = link->subject->key.name,
                                    .opens = true});
    else
        write_slot(link, link->subject, TOPIC_BUILD, link->traits->family);
}

bool joins_span(const StepStore *store, const Context *context, const Call *call)
{
    enum { MOST_DRAWS = 64 };
    if (semantics[call->function].effect != EFFECT_DRAW)
        return false;
    const Slot *spans = open_spans(holder_find(store, object_key_in(0, context->id, OBJECT_NONE, 0)));
    return spans && spans->count && spans->count < MOST_DRAWS;
}

static void apply_storage(Link *link)
{
    bool is_buffer = link->subject->key.kind == OBJECT_BUFFER;
    if (is_buffer)
        holder_forget(link->subject, TOPIC_MAPPING);
    /* Where draws are followed, only those who use generated levels need them. */
    if (link->does->effect != EFFECT_MIPMAP || !follows_draws(link))
        write_slot(link, link->subject, TOPIC_STORAGE, is_buffer ? KEY_ANY : slot_key(link));
    apply_content(link);
}

static void apply_list_bracket(const Link *link)
{
    Slot *open = slot_of(link->state, TOPIC_ACTIVITY, KEY_OPEN_LIST);
    Step *start = slot_latest(open);
    open->count = 0;
    if (link->call->function == FN_glNewList) {
        slot_append(open, (Writer){link->step});
    } else if (start) {
        Holder *list =
            holder_renew(link->store, object_key(start, OBJECT_DISPLAY_LIST, start->call->args[0].u));
        step_pair(link->step, start);
        slot_append(slot_of(list, TOPIC_STORAGE, KEY_ANY), (Writer){start});
    }
}

static Topic store_side(const Link *link)
{
    const char *name = enum_name(API_GL, GROUP_NONE, (uint32_t)link->call->args[0].u);
    return name && strncmp(name, "GL_PACK", strlen("GL_PACK")) == 0 ? TOPIC_PACK : TOPIC_UNPACK;
}

/* A few settings are looked at again: what is enabled, what glColorMaterial tracks, and whether a colour mask
 * holds anything back. */
static void apply_setting(const Link *link, Topic topic)
{
    const Call *call = link->call;
    FunctionId function = functions[call->function].canonical;
    /* An array that was never enabled would look like a mistake. */
    if (link->does->effect == EFFECT_ENABLE && link->subject != link->state &&
        !slot_latest(find_slot(link->subject, topic, ~slot_key(link))))
        write_slot(link, link->subject, topic, ~slot_key(link));
    if (function != FN_glColorMask && function != FN_glColorMaski) {
        write_setting(
            link, topic, slot_key(link),
            (Writer){.value = (GLuint)call_argument(call, ARG_mode, link->does->effect == EFFECT_ENABLE)});
        return;
    }
    const Value *channels = call->args + role_position(call->function, ARG_red);
    write_setting(link, topic, family_key(FN_glColorMask),
                  (Writer){.detail = function == FN_glColorMaski ? (uint32_t)call->args[0].u + 1 : 0,
                           .value = !channels[0].u || !channels[1].u || !channels[2].u || !channels[3].u});
}

/* Where draws are followed, content has slots of its own. Here is then the first clear of each kind, which
 * defines the pixels and leads back to nothing. */
static void apply_clear(const Link *link)
{
    uint32_t key = binding_key(OBJECT_FRAMEBUFFER, link->context->framebuffer.draw->object.name != 0);
    if (follows_draws(link))
        key = mix(key, (uint16_t)call_argument(link->call, ARG_mask, 0));
    if (!follows_draws(link) || !slot_latest(find_slot(link->state, TOPIC_CLEAR, key)))
        write_slot(link, link->state, TOPIC_CLEAR, key);
}

static void apply_topic(Link *link, Topic topic)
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
    case TOPIC_CLEAR:
        apply_clear(link);
        break;
    case TOPIC_CONTENT:
        apply_content(link);
        break;
    case TOPIC_BUILD:
        holder_forget(link->subject, TOPIC_UNIFORM);
        write_slot(link, link->subject, topic, KEY_ANY);
        break;
    case TOPIC_INVALIDATION:
        write_slot(link, link->subject, topic, KEY_ANY);
        break;
    case TOPIC_ATTACHMENT:
    case TOPIC_SOURCE:
    case TOPIC_UNIFORM:
        write_slot(link, link->subject, topic, slot_key(link));
        break;
    default:
        apply_setting(link, topic == TOPIC_UNPACK ? store_side(link) : topic);
        break;
    }
}

void link_effects(Link *link)
{
    const Traits *traits = link->traits;
    if (link->does->creates >= 0)
        apply_creation(link);
    if (link->does->deletes >= 0)
        apply_deletion(link);
    if (link->call->function == FN_glNewList || link->call->function == FN_glEndList) {
        apply_list_bracket(link);
    } else if (traits->topic == TOPIC_SPAN) {
        apply_span(link);
    } else if (joins_span(link->store, link->context, link->call)) {
        Slot *spans = open_spans(link->state);
        slot_append(spans, (Writer){link->step, .value = slot_value(spans)});
    } else if (traits->action != ACTION_REPLACE && traits->topic != TOPIC_STACK) {
        apply_pair(link, link->subject, slot_key(link));
        /* A query comes to be when it is first begun. */
        if (traits->topic == TOPIC_ACTIVITY && !function_has(link->call->function, FLAG_RUNS_SHADERS))
            note_first_bindings(link);
    } else {
        if (functions[link->call->function].canonical == FN_glQueryCounter)
            note_first_bindings(link);
        apply_topic(link, traits->topic);
    }
}
