/* The rules on where a draw's vertices and indices come from. */
#include <inttypes.h>

#include "api/draws.h"
#include "api/pixels.h"
#include "validators/buffer/indices.h"
#include "validators/program/program.h"
#include "validators/vertex_array/handlers.h"

static const Feature always_restarts = {.webgl = 2};

/* GL 2.1 §2.9.1 demands the error that GL 4.6 core §6.3.2 only allows. */
static const Feature refuses_mapped_sources = {.gl = 15, .gl_until = 21};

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

int64_t restart_index(const Check *check, GLenum type)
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

/* GL 4.6 compatibility §6.4. */
static void check_array_overrun(Check *check, const Draw *draw, ArraySlot slot)
{
    const VertexArray *array = check->context->arrays.bound;
    const ArrayBinding *binding = array_binding(array, slot);
    int64_t held = elements_held(array, slot);
    int64_t last = binding->divisor ? draw->base_instance + (draw->instances - 1) / binding->divisor
                                    : highest_vertex_from(check, draw, held);
    if (last < held)
        return;
    report(check, RULE_VERTEX_BUFFER_OVERRUN,
           "the draw reads element %" PRId64 " of %s, but its buffer holds only %" PRId64, last,
           array_text(slot).text, held);
    note(check,
         "the array was set at call %" PRIu64 ", with offset %" PRIu64 ", stride %" PRId64
         " and elements of %u bytes",
         binding->set_at, binding->offset, binding->stride, array->formats[slot].element_size);
    mention_storage(check, binding->buffer);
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
        if (array_binding(array, slot)->divisor)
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
    RuleId rule = check->target->webgl ? RULE_INDEX_BUFFER_OVERRUN_WEBGL : RULE_INDEX_BUFFER_OVERRUN;
    uint64_t offset = draw->indices.address;
    int64_t size = draw->count * index_size(draw->index_type);
    if (offset > (uint64_t)elements->size) {
        report(check, rule,
               "`indices` is an offset into the index buffer, and lies past the end of its %" PRId64 " bytes",
               elements->size);
        advise(check, "if it is an address, call glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0) first");
    } else if (size > elements->size - (int64_t)offset) {
        report(check, rule,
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
    if (check->target->live || !has(check, &arrays_need_buffers))
        return;
    if (has_arg(check, ARG_indices) && !array->elements)
        report(check, RULE_CLIENT_ARRAY,
               "no buffer is bound to GL_ELEMENT_ARRAY_BUFFER, and %s has no client arrays",
               check->target->name);
}

static void report_mapped(Check *check, RuleId rule, const Buffer *buffer, const char *what)
{
    report(check, rule, "the %s reads %s from %s, which is mapped",
           check->does->effect == EFFECT_DISPATCH ? "dispatch" : "draw", what, object_text(buffer).text);
    mention_mapping(check, buffer);
}

void check_source_unmapped(Check *check, const Buffer *buffer, const char *what)
{
    if (!buffer || !buffer_is_locked(buffer))
        return;
    bool must_refuse = !check->target->live && has(check, &refuses_mapped_sources);
    if (!must_refuse)
        report_mapped(check, RULE_DRAW_MAPPED_BUFFER, buffer, what);
    if (must_refuse || check->target->live) {
        await_driver(check, FOR_AUTO);
        report_mapped(check, RULE_BUFFER_MAPPED, buffer, what);
    }
}

static void check_sources_unmapped(Check *check)
{
    const VertexArray *array = check->context->arrays.bound;
    if (has_arg(check, ARG_type))
        check_source_unmapped(check, array->elements, "its indices");
    for (uint64_t rest = array->enabled; rest; rest &= rest - 1) {
        ArraySlot slot = __builtin_ctzll(rest);
        const Buffer *buffer = array_binding(array, slot)->buffer;
        if (buffer && buffer_is_locked(buffer) && arrays_read(check->context) >> slot & 1)
            check_source_unmapped(check, buffer, array_text(slot).text);
    }
}

static void check_draw(Check *check)
{
    /* A display list holds the vertices that it read when it was compiled. */
    if (check->in_list)
        return;
    check_vertex_array(check, has_arg(check, ARG_indirect) ? &bindings_need_object : &pointers_need_object);
    if (check->context->arrays.uses_gpu_addresses)
        return;
    check_client_memory(check);
    if (!call_draws_nothing(check->call))
        check_sources_unmapped(check);
    size_t count = has_error(check) ? 0 : draw_count(check->call);
    for (size_t i = 0; i < count; i++) {
        Draw draw = draw_at(check->call, i);
        if (draw.first < 0) {
            report(check, RULE_DRAW_FIRST_NEGATIVE, "first is %" PRId64 ", with undefined results",
                   draw.first);
            doubt(check);
        }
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
