#include "api/call.h"

#include <string.h>

#include "api/memory.h"

Value data_element(const Data *data, Type type, size_t index)
{
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a short element fills the low bytes");
    size_t size = type_size(type);
    Value value = {0};
    memcpy(&value, (const char *)data->bytes + index * size, size);
    if (type_is_signed(type) && size < sizeof value && value.u >> (8 * size - 1))
        value.u |= UINT64_MAX << (8 * size);
    return value;
}

/* Hands out aligned parts of one block. With no block, it only adds up their sizes. */
typedef struct Block {
    char *start;
    size_t used;
} Block;

static void *block_copy(Block *block, const void *bytes, size_t size)
{
    void *copy = block->start ? block->start + block->used : NULL;
    if (copy && size)
        memcpy(copy, bytes, size);
    block->used += (size + 7) & ~(size_t)7;
    return copy;
}

static Data copy_data(Block *block, Data data, bool holds_pointers, size_t size_limit)
{
    if (data.state != DATA_PRESENT)
        return data;
    if (data.size > size_limit)
        return (Data){.address = data.address};
    const Data *items = data.bytes;
    Data *copy = block_copy(block, data.bytes, data.size);
    for (size_t i = 0; holds_pointers && i < data.size / sizeof(Data); i++) {
        Data item = copy_data(block, items[i], false, size_limit);
        if (copy)
            copy[i] = item;
    }
    data.bytes = copy;
    return data;
}

static void copy_into(Block *block, const Call *call, size_t size_limit)
{
    const Function *function = &functions[call->function];
    size_t count = function->parameter_count;
    Call *copy = block_copy(block, call, sizeof *call);
    const Value *args = block_copy(block, call->args, count * sizeof(Value));
    Data *data = call->data ? block_copy(block, call->data, (count + 1) * sizeof(Data)) : NULL;
    for (size_t i = 0; call->data && i <= count; i++) {
        Data each = copy_data(block, call->data[i], function->parameters[i].indirection == 2, size_limit);
        if (data)
            data[i] = each;
    }
    if (copy) {
        copy->args = args;
        copy->data = data;
    }
}

Call *call_copy(const Call *call, size_t size_limit)
{
    Block measure = {0};
    copy_into(&measure, call, size_limit);
    Block block = {.start = allocate(1, measure.used)};
    copy_into(&block, call, size_limit);
    return (Call *)block.start;
}
