/* Vertex arrays in the program's memory, which are read at each draw. */
#include <string.h>

#include "shim/capture/common.h"
#include "shim/capture/pages.h"
#include "validators/array_names.h"

static ClientArrayFact describe_array(ArraySlot slot, const ArrayFormat *format)
{
    return (ClientArrayFact){.array = array_name(slot),
                             .index = array_index(slot),
                             .size = format->size,
                             .type = format->type,
                             .normalized = format->normalized,
                             .integer = format->integer,
                             .is_double = format->is_double,
                             .stride = format->element_size};
}

/* Inlined for the usual sizes, so that each element is one or two moves. */
static inline void gather_sized(char *packed, const char *elements, size_t size, size_t stride, size_t count)
{
    for (size_t i = 0; i < count; i++)
        memcpy(packed + i * size, elements + i * stride, size);
}

static void gather(char *packed, const char *elements, size_t size, size_t stride, size_t count)
{
    if (size == 4)
        gather_sized(packed, elements, 4, stride, count);
    else if (size == 8)
        gather_sized(packed, elements, 8, stride, count);
    else if (size == 12)
        gather_sized(packed, elements, 12, stride, count);
    else
        gather_sized(packed, elements, size, stride, count);
}

static Data lose_array(Capture *capture, const Call *call, const char *what, const char *why)
{
    return waits_for_driver(capture) ? (Data){.state = DATA_ABSENT} : lost_data(capture, call, what, why);
}

/* Packed, so that interleaved arrays are not stored once for each of their members. */
static Data read_elements(Capture *capture, const Call *call, uint64_t pointer, int64_t size, int64_t stride,
                          int64_t first, int64_t count)
{
    uint64_t start = pointer + (uint64_t)saturating_multiply(first, stride);
    int64_t span = saturating_add(saturating_multiply(count - 1, stride), size);
    if (start > UINTPTR_MAX || span > INT32_MAX || !is_readable_to_holder((uintptr_t)start, (size_t)span))
        return lose_array(capture, call, "an enabled client array", "its memory cannot be read");
    touch_elements_as_holder((uintptr_t)start, (size_t)span, (size_t)stride);
    Data data = {
        .bytes = (const void *)(uintptr_t)start, .size = (size_t)(count * size), .state = DATA_PRESENT};
    if (stride == size || count == 1)
        return data;
    char *packed = scratch_take(capture, (uint64_t)(count * size));
    if (!packed)
        return lost_data(capture, call, "an enabled client array", "it is too large");
    gather(packed, data.bytes, (size_t)size, (size_t)stride, (size_t)count);
    data.bytes = packed;
    return data;
}

static uint64_t client_slots(const VertexArray *arrays)
{
    uint64_t slots = 0;
    for (uint64_t rest = arrays->enabled; rest; rest &= rest - 1) {
        const ArrayFormat *format = &arrays->formats[__builtin_ctzll(rest)];
        if (!arrays->bindings[format->binding].buffer && format->element_size)
            slots |= rest & -rest;
    }
    return slots;
}

void capture_client_arrays(Capture *capture, const Call *call)
{
    const Context *context = capture->thread->context;
    const VertexArray *arrays = context->arrays.bound;
    uint64_t slots = context->live.core ? 0 : client_slots(arrays);
    if (capture->is_again)
        slots &= capture->awaited_arrays;
    if (!slots)
        return;
    VertexRange range = capture_vertex_range(capture, call, true);
    for (; slots; slots &= slots - 1) {
        ArraySlot slot = (ArraySlot)__builtin_ctzll(slots);
        const ArrayFormat *format = &arrays->formats[slot];
        const ArrayBinding *binding = &arrays->bindings[format->binding];
        Fact fact = {.kind = FACT_CLIENT_ARRAY, .client_array = describe_array(slot, format)};
        int64_t first = 0;
        int64_t last = 0;
        if (!range.known) {
            fact.client_array.data =
                lose_array(capture, call, "the client arrays", "glvet cannot tell which vertices are drawn");
        } else if (vertex_range_elements(&range, binding->divisor, &first, &last)) {
            fact.client_array.offset = first * format->element_size;
            fact.client_array.data =
                read_elements(capture, call, binding->offset + format->relative_offset, format->element_size,
                              binding->stride, first, last - first + 1);
        } else {
            return;
        }
        if (fact.client_array.data.state == DATA_ABSENT)
            capture->awaited_arrays |= slots & -slots;
        else
            capture->record(&fact);
    }
}
