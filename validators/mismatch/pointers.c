/* Indices and arrays that a draw takes from the program's memory, where there is none; and the range that
 * glDrawRangeElements promises. GL 4.6 compatibility §10.3 and §10.4. */
#include <inttypes.h>

#include "validators/buffer/indices.h"
#include "validators/mismatch/handlers.h"
#include "validators/vertex_array/handlers.h"

/* No process has memory below this. */
enum { NULL_PAGE = 4096 };

#define INDICES_SLOT ARRAY_SLOT_COUNT

static GLenum name_of(ArraySlot slot)
{
    return slot == INDICES_SLOT ? GL_ELEMENT_ARRAY_BUFFER : array_name(slot);
}

static int index_of(ArraySlot slot)
{
    return slot == INDICES_SLOT ? 0 : array_index(slot);
}

void learn_unreadable(Check *check, const Fact *fact)
{
    Unreadable *unreadable = &check->context->mismatch.unreadable;
    if (fact->kind != FACT_UNREADABLE)
        return;
    if (unreadable->drawn_at)
        *unreadable = (Unreadable){0};
    for (ArraySlot slot = 0; slot <= INDICES_SLOT; slot++)
        if (name_of(slot) == fact->unreadable.array && index_of(slot) == fact->unreadable.index)
            unreadable->slots |= UINT64_C(1) << slot;
}

static void ask_about(Check *check, ArraySlot slot, uint64_t address, int64_t size)
{
    ask(check, (Question){QUESTION_ARRAY, name_of(slot), (GLuint)index_of(slot), .address = address,
                          .size = (uint64_t)size});
}

/* Up to `most` of a draw's indices, from its first on, as far as they are known. */
static IndexRange known_indices(const Check *check, const Draw *draw, size_t most)
{
    const Buffer *elements = check->context->arrays.bound->elements;
    const char *bytes = elements ? buffer_content(elements) : draw->indices.bytes;
    uint64_t start = elements ? draw->indices.address : 0;
    uint64_t size = elements ? (uint64_t)elements->size : draw->indices.size;
    if (!bytes || start > size)
        return (IndexRange){1, 0};
    size_t held = (size_t)(size - start) / (size_t)index_size(draw->index_type);
    return index_range(bytes + start, draw->index_type, least(least((size_t)draw->count, most), held),
                       restart_index(check, draw->index_type));
}

/* Of an indexed draw, only the first few vertices are tried. */
static void ask_about_arrays(Check *check, const Draw *draw, uint64_t slots)
{
    enum { TRIED_INDICES = 64 };
    int64_t lowest = draw->first, highest = draw->first + draw->count - 1;
    if (draw->index_type) {
        IndexRange range = known_indices(check, draw, TRIED_INDICES);
        lowest = range.lowest + draw->base_vertex;
        highest = range.highest + draw->base_vertex;
    }
    for (; slots && lowest >= 0 && lowest <= highest; slots &= slots - 1) {
        const VertexArray *array = check->context->arrays.bound;
        const ArrayFormat *format = &array->formats[__builtin_ctzll(slots)];
        const ArrayBinding *binding = &array->bindings[format->binding];
        int64_t first = binding->divisor ? draw->base_instance : lowest;
        int64_t further = binding->divisor ? 0 : highest - lowest;
        if (binding->offset >= NULL_PAGE)
            ask_about(check, __builtin_ctzll(slots),
                      binding->offset + format->relative_offset + (uint64_t)first * (uint64_t)binding->stride,
                      saturating_add(saturating_multiply(further, binding->stride), format->element_size));
    }
}

static void report_indices(Check *check, uint64_t pointer)
{
    const VertexArray *array = check->context->arrays.bound;
    if (pointer < NULL_PAGE)
        report(check, RULE_INDICES_POINTER,
               "no index buffer is bound to GL_ELEMENT_ARRAY_BUFFER, so `indices` is no offset of %" PRIu64
               ", but a null pointer",
               pointer);
    else
        report(
            check, RULE_INDICES_POINTER,
            "no index buffer is bound to GL_ELEMENT_ARRAY_BUFFER, so `indices` is a pointer, to memory that "
            "cannot be read");
    if (array->object.name) {
        mention(check, array);
        note(check, "the binding belongs to the vertex array, and changes with glBindVertexArray");
    }
}

static void report_array(Check *check, ArraySlot slot)
{
    const VertexArray *array = check->context->arrays.bound;
    const ArrayFormat *format = &array->formats[slot];
    const ArrayBinding *binding = &array->bindings[format->binding];
    report(check, RULE_ATTRIBUTE_POINTER, "%s is enabled and has no buffer, and its pointer %s",
           array_text(slot).text,
           binding->offset < NULL_PAGE ? "is null" : "leads to memory that cannot be read");
    mention(check, array->object.name ? array : NULL);
    if (binding->orphaned_at) {
        note(check, "its buffer was deleted at call %" PRIu64, binding->orphaned_at);
        advise(check, "delete the buffer only after its last draw, or disable the array");
    } else if (binding->set_at) {
        note(check, "it was set at call %" PRIu64 ", when no buffer was bound", binding->set_at);
    } else if (format->set_at) {
        note(check, "it reads binding %d, which was never given a buffer", array_index(format->binding));
        advise(check,
               "call glBindVertexBuffer for that binding, or choose another with glVertexAttribBinding");
    } else {
        note(check, "it was never set");
        advise(check, "disable the array, or set it");
    }
}

/* The enabled arrays that have no buffer, and that a driver may read. Some read a generic one that the shader
 * does not, which GL 4.6 core §10.3.9 allows; but in vertex array 0 programs do leave their old ones enabled.
 */
static uint64_t client_arrays(const Context *context)
{
    const VertexArray *array = context->arrays.bound;
    uint64_t slots = 0, suspects = 0;
    for (uint64_t rest = array->enabled; rest; rest &= rest - 1) {
        ArraySlot slot = __builtin_ctzll(rest);
        if (array_binding(array, slot)->buffer)
            continue;
        slots |= rest & -rest;
        if (slot >= ARRAY_GENERIC && (array->object.name || !array->formats[slot].set_at))
            suspects |= rest & -rest;
    }
    return slots ? suspects | (slots & arrays_read(context)) : 0;
}

static void check_pointers(Check *check, const Draw *draw)
{
    Context *context = check->context;
    const VertexArray *array = context->arrays.bound;
    uint64_t slots = client_arrays(context);
    bool lacks_indices = draw->index_type && !array->elements && draw->indices.state != DATA_PRESENT;
    if (check->target->live && lacks_indices && draw->indices.address >= NULL_PAGE)
        ask_about(check, INDICES_SLOT, draw->indices.address, draw->count * index_size(draw->index_type));
    if (check->target->live && slots)
        ask_about_arrays(check, draw, slots);

    Unreadable *evidence = &context->mismatch.unreadable;
    evidence->drawn_at = evidence->drawn_at ? evidence->drawn_at : check->call->n;
    uint64_t unreadable = evidence->drawn_at == check->call->n ? evidence->slots : 0;
    /* Where the target refuses client memory, it has an error for these. */
    if (lacks_indices && (draw->indices.address < NULL_PAGE || unreadable >> INDICES_SLOT & 1))
        report_indices(check, draw->indices.address);
    for (; slots && !some_target_has(check, &(Feature){.webgl = 1}); slots &= slots - 1) {
        ArraySlot slot = __builtin_ctzll(slots);
        if (array_binding(array, slot)->offset < NULL_PAGE || unreadable >> slot & 1)
            report_array(check, slot);
    }
}

/* GL 4.6 core §10.4: the range holds before the base vertex is added. WebGL 2.0 "Range Checking" ignores it.
 */
static void check_range(Check *check, const Draw *draw)
{
    enum { TRIED_FOR_LOWEST = 256 };
    GLuint start = arg_uint(check, ARG_start), end = arg_uint(check, ARG_end);
    Buffer *elements = check->context->arrays.bound->elements;
    IndexRange range = known_indices(check, draw, !elements ? SIZE_MAX : start ? TRIED_FOR_LOWEST : 0);
    int64_t outside = range.lowest > range.highest ? -1
                      : range.highest > end        ? (int64_t)range.highest
                      : range.lowest < start       ? (int64_t)range.lowest
                                                   : -1;
    if (outside < 0 && elements)
        outside =
            indices_highest_from(elements, draw, restart_index(check, draw->index_type), (int64_t)end + 1);
    if (outside < 0)
        return;
    report(check, RULE_INDEX_OUTSIDE_RANGE,
           "the draw has index %" PRId64 ", outside its range from start %u to end %u", outside, start, end);
    mention(check, elements);
}

static void check_draw(Check *check)
{
    if (check->in_list || check->context->arrays.uses_gpu_addresses || has_error(check) ||
        call_draws_nothing(check->call))
        return;
    /* The vertices of an indirect draw are unknown, but a null pointer is one all the same. */
    Draw draw = {0};
    for (size_t i = 0, count = draw_count(check->call); i < count && draw.count <= 0; i++)
        draw = draw_at(check->call, i);
    if (draw_count(check->call) && (draw.count <= 0 || (draw.index_type && !index_size(draw.index_type))))
        return;
    check_pointers(check, &draw);
    if (has_arg(check, ARG_end) && draw.index_type)
        check_range(check, &draw);
}

const Handler draw_pointer_handlers[] = {
    {.serves = function_draws_arrays, .check = check_draw, .compile = check_draw},
    {0},
};
