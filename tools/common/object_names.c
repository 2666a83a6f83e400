#include "tools/common/object_names.h"

ObjectKey object_key_in(int64_t share_group, int64_t context, ObjectKind kind, uint64_t name)
{
    bool shared = name && kind != OBJECT_NONE && object_is_shared(kind);
    return (ObjectKey){(uint32_t)name, object_name_pool(kind), shared ? share_group : context};
}

bool object_keys_equal(ObjectKey one, ObjectKey other)
{
    return one.name == other.name && one.kind == other.kind && one.owner == other.owner;
}

size_t argument_name_count(const Call *call, int index)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    if (!argument_object(call, index) || parameter->indirection > 1)
        return 0;
    if (!parameter->indirection || parameter->type == TYPE_VOID)
        return 1;
    return call_data(call, index) ? call_data(call, index)->size / type_size(parameter->type) : 0;
}

uint64_t argument_name(const Call *call, int index, size_t element)
{
    const Function *function = &functions[call->function];
    const Parameter *parameter = &function->parameters[index];
    if (index == function->parameter_count)
        return call->result.u;
    bool is_array = parameter->indirection && parameter->type != TYPE_VOID;
    return is_array ? data_element(&call->data[index], parameter->type, element).u : call->args[index].u;
}
