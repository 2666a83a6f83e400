/* The rules on where a draw's vertices and indices come from. */
#include <inttypes.h>
#include <stdio.h>

#include "api/draws.h"
#include "api/pixels.h"
#include "validators/buffer/indices.h"
#include "validators/program/program.h"
#include "validators/vertex_array/array_names.h"
#include "validators/vertex_array/handlers.h"

static const Feature needs_vertex_array = {.gl = 31, .core_only = true};
static const Feature needs_buffers = {.gl = 31, .core_only = true, .webgl = 1};
static const Feature objects_need_buffers = {
    .gl = 30, .es = 30, .extensions = {EXTENSION_ARB_vertex_array_object}};
static const Feature always_restarts = {.webgl = 2};

static bool has_own_vertex_array(const Check *check)
{
    return check->context->arrays.bound != check->context->arrays.initial;
}

/* GL 4.6 core §E.2.2. */
static void check_vertex_array_bound(Check *check)
{
    if (!has_own_vertex_array(check) && has(check, &needs_vertex_array))
        report(check, RULE_VERTEX_ARRAY_UNBOUND, "no vertex array object is bound, which %s requires",
               check->target->name);
}

/* GL 4.6 compatibility §10.3.2; ES 3.0 §2.9; WebGL 1.0 "No Client Side Arrays". */
void check_array_source(Check *check, bool is_client_array)
{
    check_vertex_array_bound(check);
    if (!is_client_array)
        return;
    if (has(check, &needs_buffers)) {
        report(check, RULE_CLIENT_ARRAY, "no buffer is bound to GL_ARRAY_BUFFER, and %s has no client arrays",
               check->target->name);
    } else if (has_own_vertex_array(check) && has(check, &objects_need_buffers) &&
               !target_has_extension(check->target, EXTENSION_APPLE_vertex_array_object)) {
        report(check, RULE_CLIENT_ARRAY,
               "no buffer is bound to GL_ARRAY_BUFFER, and only vertex array 0 can have client arrays");
        mention(check, check->context->arrays.bound);
    }
}

/* How many elements of an array lie inside its buffer; INT64_MAX when it cannot be overrun, or that is
 * unknown. */
static int64_t elements_held(const VertexArray *array, ArraySlot slot)
{
    const ArrayFormat *format = &array->formats[slot];
    const ArrayBinding *binding = &array->bindings[format->binding];
    if (!binding->buffer || binding->buffer->size_unknown)
        return INT64_MAX;
    if (binding->offset > (uint64_t)binding->buffer->size)
        return 0;
    int64_t spare =
        binding->buffer->size - (int64_t)binding->offset - format->relative_offset - format->element_size;
    return spare < 0 ? 0 : binding->stride ? spare / binding->stride + 1 : INT64_MAX;
}

static int64_t restart_index(const Check *check, GLenum type)
{
    const ArrayState *state = &check->context->arrays;
    if (state->fixed_index_restart || has(check, &always_restarts))
        return (INT64_C(1) << 8 * index_size(type)) - 1;
    return state->primitive_restart ? (int64_t)state->restart_index : -1;
}

/* The highest vertex of a draw if that is `limit` or more, else -1. */
static int64_t highest_vertex_from(const Check *check, const Draw *draw, int64_t limit)
{
    if (!draw->index_type)
        return draw->first + draw->count > limit ? draw->first + draw->count - 1 : -1;
    Buffer *elements = check->context->arrays.bound->elements;
    int64_t restart = restart_index(check, draw->index_type);
    int64_t index = -1;
    if (limit > INT64_C(1) << 33)
        return -1;
    if (elements) {
        index = indices_highest_from(elements, draw, restart, limit - draw->base_vertex);
    } else if (draw->indices.state == DATA_PRESENT) {
        size_t held = draw->indices.size / index_size(draw->index_type);
        IndexRange range = index_range(draw->indices.bytes, draw->index_type,
                                       (uint64_t)draw->count < held ? (size_t)draw->count : held, restart);
        index = range.lowest <= range.highest ? (int64_t)range.highest : -1;
    }
    return index >= 0 && index + draw->base_vertex >= limit ? index + draw->base_vertex : -1;
}

static EnumText array_text(ArraySlot slot)
{
    EnumText name;
    if (slot >= ARRAY_GENERIC)
        snprintf(name.text, sizeof name.text, "attribute %d", slot - ARRAY_GENERIC);
    else if (slot >= ARRAY_TEXTURE_COORD)
        snprintf(name.text, sizeof name.text, "the texture coordinates of unit %d",
                 slot - ARRAY_TEXTURE_COORD);
    else
        name = enum_text(array_name(slot));
    return name;
}

/* GL 4.6 compatibility §6.4. */
static void check_array_overrun(Check *check, const Draw *draw, ArraySlot slot)
{
    const VertexArray *array = check->context->arrays.bound;
    const ArrayBinding *binding = &array->bindings[array->formats[slot].binding];
    int64_t held = elements_held(array, slot);
    int64_t last = binding->divisor ? draw->base_instance + (draw->instances - 1) / binding->divisor
                                    : highest_vertex_from(check, draw, held);
    if (last < held)
        return;
    report(check, RULE_VERTEX_BUFFER_OVERRUN,
           "the draw reads element %" PRId64 " of %s, but its buffer holds only %" PRId64, last,
           array_text(slot).text, held);
    mention(check, binding->buffer);
    note(check,
         "the array was set at call %" PRIu64 ", with offset %" PRIu64 ", stride %" PRId64
         " and elements of %u bytes",
         binding->set_at, binding->offset, binding->stride, array->formats[slot].element_size);
    if (binding->buffer->sized_at)
        note(check, "the buffer was given %" PRId64 " bytes at call %" PRIu64, binding->buffer->size,
             binding->buffer->sized_at);
    else
        note(check, "the buffer has never been given storage");
}

static void check_vertex_overrun(Check *check, const Draw *draw)
{
    const VertexArray *array = check->context->arrays.bound;
    /* The indices are searched once, against the shortest array. Only if that fails is each array looked at.
     */
    int64_t shortest = INT64_MAX;
    bool instanced = false;
    for (uint64_t rest = array->enabled; rest; rest &= rest - 1) {
        ArraySlot slot = __builtin_ctzll(rest);
        int64_t held = elements_held(array, slot);
        if (array->bindings[array->formats[slot].binding].divisor)
            instanced |= draw->base_instance + draw->instances > held;
        else if (held < shortest)
            shortest = held;
    }
    if (!instanced && highest_vertex_from(check, draw, shortest) < 0)
        return;
    /* An array that is enabled and that nothing reads is harmless, and common. */
    for (uint64_t rest = array->enabled & arrays_read(check->context); rest; rest &= rest - 1)
        check_array_overrun(check, draw, __builtin_ctzll(rest));
}

/* GL 4.6 compatibility §6.4, §10.3.10. Returns whether the indices may all be there. */
static bool check_index_overrun(Check *check, const Draw *draw)
{
    const Buffer *elements = check->context->arrays.bound->elements;
    if (!elements || elements->size_unknown)
        return true;
    uint64_t offset = draw->indices.address;
    int64_t size = draw->count * index_size(draw->index_type);
    if (offset > (uint64_t)elements->size) {
        report(check, RULE_INDEX_BUFFER_OVERRUN,
               "`indices` is an offset into the index buffer, and lies past the end of its %" PRId64 " bytes",
               elements->size);
        advise(check, "if it is an address, call glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0) first");
    } else if (size > elements->size - (int64_t)offset) {
        report(check, RULE_INDEX_BUFFER_OVERRUN,
               "%" PRId64 " indices of %s at offset %" PRIu64 " need %" PRId64
               " bytes, but the index buffer has %" PRId64,
               draw->count, enum_text(draw->index_type).text, offset, saturating_add((int64_t)offset, size),
               elements->size);
    } else {
        return true;
    }
    mention(check, elements);
    if (elements->sized_at)
        note(check, "it got its size at call %" PRIu64, elements->sized_at);
    return false;
}

/* Drivers accept client indices in core contexts, so only a named target reports them. */
static void check_client_memory(Check *check)
{
    const VertexArray *array = check->context->arrays.bound;
    if (check->target->live || !has(check, &needs_buffers))
        return;
    if (has_arg(check, ARG_type) && !array->elements)
        report(check, RULE_CLIENT_ARRAY,
               "no buffer is bound to GL_ELEMENT_ARRAY_BUFFER, and %s has no client arrays",
               check->target->name);
}

static void check_draw(Check *check)
{
    /* A display list holds the vertices that it read when it was compiled. */
    if (check->in_list)
        return;
    check_vertex_array_bound(check);
    if (check->context->arrays.uses_gpu_addresses)
        return;
    check_client_memory(check);
    size_t count = has_error(check) ? 0 : draw_count(check->call);
    for (size_t i = 0; i < count; i++) {
        Draw draw = draw_at(check->call, i);
        if (draw.count <= 0 || draw.first < 0 || draw.instances <= 0 ||
            (draw.index_type && !index_size(draw.index_type)))
            continue;
        if (!draw.index_type || check_index_overrun(check, &draw))
            check_vertex_overrun(check, &draw);
    }
}

const Handler array_draw_handlers[] = {
    {.serves = function_draws_arrays, .check = check_draw, .compile = check_draw},
    {0},
};
