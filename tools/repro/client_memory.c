/* Client arrays. The trace holds them draw by draw; the program gives them where it set their pointers. */
#include <inttypes.h>

#include "api/memory.h"
#include "tools/repro/source.h"
#include "validators/array_names.h"

enum { LARGEST_ARRAY = 1 << 28, LARGEST_LITERAL = 1 << 22, UNKNOWN_SIZE = 1 << 24 };

static ClientMemory *find_memory(const Source *source, uint64_t set_at)
{
    for (size_t i = 0; i < source->array_count; i++) {
        if (source->arrays[i].set_at == set_at)
            return &source->arrays[i];
    }
    return NULL;
}

/* glInterleavedArrays sets several arrays, at distances from its pointer. */
static uint64_t pointer_of(const Source *source, uint64_t set_at)
{
    for (size_t i = 0; i < source->slice->count; i++) {
        const Call *call = source->slice->steps[i]->call;
        if (call && call->n == set_at && functions[call->function].parameter_count)
            return call->args[functions[call->function].parameter_count - 1].u;
    }
    return 0;
}

static void make_room(ClientMemory *memory, int64_t size, bool with_bytes)
{
    size_t capacity = memory->bytes ? memory->size : 0;
    if ((size_t)size > memory->size)
        memory->size = (size_t)size;
    if (with_bytes || memory->bytes)
        memory->bytes = grow_array(memory->bytes, &capacity, memory->size, 1);
}

static void place_elements(ClientMemory *memory, const ClientArrayFact *array, int64_t start, int64_t stride,
                           int64_t element_size, bool blank)
{
    if (array->data.state != DATA_PRESENT || array->stride <= 0 || array->offset < 0) {
        make_room(memory, UNKNOWN_SIZE, false);
        return;
    }
    int64_t count = ((int64_t)array->data.size + array->stride - element_size) / array->stride;
    start = saturating_add(start, saturating_multiply(array->offset / array->stride, stride));
    int64_t end = saturating_add(start, saturating_add(saturating_multiply(count, stride), element_size));
    if (count <= 0 || end > LARGEST_ARRAY)
        return;
    end -= stride;
    blank |= end > LARGEST_LITERAL;
    make_room(memory, end, !blank);
    memory->all_floats &= array->type == GL_FLOAT && start % 4 == 0 && stride % 4 == 0;
    for (int64_t i = 0; i < count && !blank; i++)
        memcpy(memory->bytes + start + i * stride, (const char *)array->data.bytes + i * array->stride,
               (size_t)element_size);
}

void gather_client_memory(Source *source, const Step *step, const ValidatorThread *thread)
{
    const VertexArray *arrays = thread->context ? thread->context->arrays.bound : NULL;
    for (ArraySlot slot = 0; arrays && step->fact_count && slot < ARRAY_SLOT_COUNT; slot++) {
        const ClientArrayFact *array = step_client_array(step, slot);
        const ArrayFormat *format = &arrays->formats[slot];
        const ArrayBinding *binding = &arrays->bindings[format->binding];
        bool is_unreadable = step_cannot_read(step, array_name(slot), array_index(slot));
        if (!(array || is_unreadable) || binding->buffer || binding->stride < 0 ||
            !(arrays->enabled >> slot & 1))
            continue;
        ClientMemory *memory = find_memory(source, binding->set_at);
        if (!memory) {
            source->arrays =
                grow_array(source->arrays, &source->array_capacity, source->array_count + 1, sizeof *memory);
            memory = &source->arrays[source->array_count++];
            *memory = (ClientMemory){binding->set_at, .all_floats = true};
        }
        memory->is_unreadable |= is_unreadable;
        if (!array)
            continue;
        uint64_t start = binding->offset + format->relative_offset - pointer_of(source, binding->set_at);
        place_elements(memory, array, (int64_t)(start < LARGEST_ARRAY ? start : 0), binding->stride,
                       format->element_size, step->blank);
    }
}

void add_client_memory(Source *source, const Call *call)
{
    const ClientMemory *memory = find_memory(source, call->n);
    if (!memory) {
        text_add(&source->body, call_argument(call, ARG_pointer, 0) ? "zeros(256)" : "NULL");
    } else if (memory->is_unreadable) {
        text_add(&source->body, "unreadable()");
    } else if (!memory->bytes || memory->size > LARGEST_LITERAL) {
        text_printf(&source->body, "zeros(%zu)", memory->size);
        source->has_blanks = true;
    } else {
        const Parameter element = {.type = memory->all_floats ? TYPE_FLOAT : TYPE_UINT8};
        text_printf(&source->body, "(const %s[])", c_type(element.type));
        add_elements(&source->body, &source->defines, &element, &(Data){memory->bytes, memory->size});
    }
}
