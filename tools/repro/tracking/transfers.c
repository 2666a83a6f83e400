/* Content that calls move without drawing it: uploads, copies, reads, and the sources of vertices. */
#include "api/payload.h"
#include "api/vertex_range.h"
#include "tools/repro/tracking/places.h"
#include "validators/subject.h"

enum { MOST_FLUSHES = 64 }; /* that are kept for one write */

static bool is_never_bound(void *context, GLenum target)
{
    (void)context, (void)target;
    return false;
}

/* As much as the argument would point to, were it no offset. */
static Place pointed_place(const Link *link, int index, const Buffer *buffer)
{
    Payload payload =
        payload_of(link->call, index, &(PayloadState){link->context, is_never_bound, context_pixel_store});
    if (payload.kind == PAYLOAD_POINTERS)
        return buffer_place(link, buffer, 0, INT64_MAX);
    bool is_sized = payload.kind == PAYLOAD_INPUT || payload.kind == PAYLOAD_OUTPUT;
    return buffer_place(link, buffer, link->call->args[index].i, is_sized ? payload.size : INT64_MAX);
}

PixelStore context_pixel_store(void *user, bool pack)
{
    const Context *context = user;
    return !context ? PIXEL_STORE_DEFAULT : pack ? context->pixel.pack.store : context->pixel.unpack.store;
}

static const void *index_bytes(void *context, GLenum target, uint64_t offset, int64_t size)
{
    const Buffer *buffer = buffer_bound(context, target);
    const char *content = buffer ? buffer_content(buffer) : NULL;
    return content && size >= 0 && size <= buffer->size && offset <= (uint64_t)(buffer->size - size)
               ? content + offset
               : NULL;
}

/* Indices in the program's memory may be shorter than an edited trace says, so they are not read. */
static VertexRange vertices_read(const Link *link)
{
    const ArrayState *arrays = &link->context->arrays;
    FunctionId function = link->call->function;
    if (function_takes(function, ARG_drawcount) ||
        (function_takes(function, ARG_type) && !arrays->bound->elements))
        return (VertexRange){.known = false};
    return draw_vertex_range(
        link->call, &(VertexRangeSource){link->context, index_bytes, arrays->fixed_index_restart,
                                         arrays->primitive_restart ? (int64_t)arrays->restart_index : -1});
}

/* A buffer that is filled piece by piece may hold the vertices of many frames. */
static void read_vertices(Link *link)
{
    const VertexArray *arrays = link->context->arrays.bound;
    VertexRange range = {0};
    bool has_range = false;
    for (uint64_t slots = arrays->enabled; slots; slots &= slots - 1) {
        ArraySlot slot = __builtin_ctzll(slots);
        const ArrayFormat *format = &arrays->formats[slot];
        const ArrayBinding *binding = array_binding(arrays, slot);
        Place place = buffer_place(link, binding->buffer, 0, INT64_MAX);
        if (!has_range && slot_latest(find_slot(place.holder, TOPIC_CONTENT, 0))) {
            range = vertices_read(link);
            has_range = true;
        }
        int64_t first = 0;
        int64_t last = 0;
        if (range.known && vertex_range_elements(&range, binding->divisor, &first, &last) && first >= 0 &&
            binding->stride >= 0 && binding->offset <= INT32_MAX)
            place.region = byte_region(
                saturating_add((int64_t)binding->offset + format->relative_offset,
                               saturating_multiply(first, binding->stride)),
                saturating_add(saturating_multiply(last - first, binding->stride), format->element_size));
        read_place(link, place);
    }
}

void link_pointer_contents(Link *link)
{
    FunctionId function = link->call->function;
    for (int index = 0; index < functions[function].parameter_count; index++) {
        GLenum target = payload_buffer(function, index);
        const Buffer *buffer =
            target && target != GL_ARRAY_BUFFER ? buffer_bound(link->context, target) : NULL;
        if (buffer && (target == GL_PIXEL_PACK_BUFFER || target == GL_QUERY_BUFFER))
            update_place(link, pointed_place(link, index, buffer));
        else if (buffer)
            read_place(link, pointed_place(link, index, buffer));
    }
    if (function_has(function, FLAG_READS_ARRAYS))
        read_vertices(link);
}

/* What the call reads of an object that it names beside its subject. */
static void read_source(Link *link, Holder *source)
{
    if (source && source->key.kind == OBJECT_BUFFER && function_takes(link->call->function, ARG_readOffset))
        read_place(link, (Place){source, byte_region(call_argument(link->call, ARG_readOffset, 0),
                                                     call_argument(link->call, ARG_size, INT64_MAX))});
    else
        read_object(link, source);
}

static void read_named_sources(Link *link)
{
    const Call *call = link->call;
    for (int index = 0; index < functions[call->function].parameter_count; index++) {
        ObjectKind kind = argument_object(call, index);
        if (!kind || kind == OBJECT_FRAMEBUFFER || functions[call->function].parameters[index].indirection ||
            (index == link->does->subject && link->does->effect == EFFECT_STORE))
            continue;
        read_source(link, holder_named(link, kind, call->args[index].u));
    }
    if (function_takes(call->function, ARG_readTarget))
        read_source(link, holder_of_object(link, buffer_bound(link->context, (GLenum)call_argument(
                                                                                 call, ARG_readTarget, 0))));
}

static bool returns_result(const Link *link)
{
    int last = functions[link->call->function].parameter_count - 1;
    return last >= 0 && payload_buffer(link->call->function, last) == GL_QUERY_BUFFER &&
           buffer_bound(link->context, GL_QUERY_BUFFER);
}

void link_transfer(Link *link)
{
    Effect effect = link->does->effect;
    bool is_texture = link->subject->key.kind == OBJECT_TEXTURE;
    if (effect == EFFECT_STORE || effect == EFFECT_DRAW || returns_result(link) ||
        link->does->family == FN_glBeginConditionalRender)
        read_named_sources(link);
    if (function_has(link->call->function, FLAG_READS_BACK) && link->subject != link->state)
        read_object(link, link->subject);
    if (function_has(link->call->function, FLAG_READS_BACK) || effect == EFFECT_DRAW_PIXELS ||
        (is_texture && (effect == EFFECT_STORE || effect == EFFECT_ALLOCATE)))
        need_summary(link, link->step, link->state, TOPIC_TRANSFER);
    if (is_texture && effect != EFFECT_ALLOCATE && call_argument(link->call, ARG_level, 0))
        need_slot(link->step, find_slot(link->subject, TOPIC_DRAWING, KEY_MIPMAPS), false);
    /* GL_GENERATE_MIPMAP makes an upload fill the other levels too. */
    if (is_texture && !link->context->live.core && (effect == EFFECT_STORE || effect == EFFECT_ALLOCATE))
        need_summary(link, link->step, link->subject, TOPIC_SETTING);
}

static int64_t either_argument(const Call *call, ArgumentRole role, ArgumentRole other, int64_t otherwise)
{
    return call_argument(call, role, call_argument(call, other, otherwise));
}

uint32_t level_key(const Holder *texture, GLenum target, int64_t level)
{
    const TextureTarget *shape = texture->key.name ? NULL : texture_target_of_image(target);
    return (uint32_t)level % MAX_LEVELS + (shape ? (shape->kind + 1) * MAX_LEVELS : 0);
}

static Place stored_image(const Link *link)
{
    static const ArgumentRole offsets[AXES][2] = {
        {ARG_xoffset, ARG_dstX}, {ARG_yoffset, ARG_dstY}, {ARG_zoffset, ARG_dstZ}};
    static const ArgumentRole sizes[AXES] = {ARG_width, ARG_height, ARG_depth};
    const Call *call = link->call;
    GLenum target = call_target(call);
    Place place = {link->subject, WHOLE_REGION,
                   level_key(link->subject, target, either_argument(call, ARG_level, ARG_dstLevel, 0))};
    for (int axis = 0; axis < AXES; axis++)
        if (function_takes(call->function, offsets[axis][0]) ||
            function_takes(call->function, offsets[axis][1]))
            place.region =
                region_limit(place.region, axis, either_argument(call, offsets[axis][0], offsets[axis][1], 0),
                             call_argument(call, sizes[axis], 1));
    if (is_cube_face(target))
        place.region = region_limit(place.region, 2, cube_face_index(target), 1);
    return place;
}

/* The writes into a mapping show only once they are flushed. */
static void apply_flush(const Link *link)
{
    const Buffer *buffer = call_subject(link->context, link->call);
    const Slot *slot = buffer ? find_slot(link->subject, TOPIC_CONTENT, 0) : NULL;
    if (!slot)
        return;
    Region flushed = byte_region(saturating_add(buffer->map_offset, call_argument(link->call, ARG_offset, 0)),
                                 call_argument(link->call, ARG_length, 0));
    for (Writer *writer = slot->writers; writer < slot->writers + slot->count; writer++) {
        if (writer->step->source && !writer->value && regions_overlap(&writer->region, &flushed)) {
            Region rest = writer->region;
            writer->value = !region_subtract(&rest, &flushed) || writer->step->need_count > MOST_FLUSHES;
            step_need(writer->step, link->step, false);
        }
    }
}

static void apply_mipmaps(Link *link)
{
    if (!follows_draws(link))
        return;
    slot_of(link->subject, TOPIC_DRAWING, KEY_MIPMAPS)->count = 0;
    read_object(link, link->subject);
    slot_overwrite(link->store, slot_of(link->subject, TOPIC_DRAWING, KEY_MIPMAPS), WHOLE_REGION,
                   link_work(link));
}

/* A view, a buffer texture and the target of an EGL image show the storage of another object. */
static Holder *lender_of(const Link *link)
{
    const Call *call = link->call;
    if (function_takes(call->function, ARG_eglImage)) {
        Holder *image = holder_find(link->store, egl_image_key(call_argument(call, ARG_eglImage, 0)));
        need_slot(link->step, find_slot(image, TOPIC_CREATION, KEY_ANY), true);
        return image ? image->lender : NULL;
    }
    for (int index = 0; index < functions[call->function].parameter_count; index++) {
        ObjectKind kind = argument_object(call, index);
        if (index != link->does->subject && (kind == OBJECT_TEXTURE || kind == OBJECT_BUFFER))
            return holder_named(link, kind, call->args[index].u);
    }
    return NULL;
}

void apply_content(Link *link)
{
    const Call *call = link->call;
    Effect effect = link->does->effect;
    if (effect == EFFECT_FLUSH) {
        apply_flush(link);
        return;
    }
    if (effect == EFFECT_MIPMAP) {
        apply_mipmaps(link);
        return;
    }
    if (effect == EFFECT_ALLOCATE && follows_draws(link))
        borrow_content(link->subject, lender_of(link));
    Place place = {link->subject, WHOLE_REGION};
    if (link->subject->key.kind != OBJECT_BUFFER)
        place = stored_image(link);
    else if (effect == EFFECT_STORE)
        place.region = byte_region(
            either_argument(call, ARG_offset, ARG_writeOffset, 0),
            call_argument(call, ARG_size, function_takes(call->function, ARG_offset) ? 1 : INT64_MAX));
    store_place(link, place, effect == EFFECT_STORE ? link_work(link) : link->work);
}
