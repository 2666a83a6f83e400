#include "api/functions.h"

#include <stdlib.h>
#include <string.h>

#include "api/semantics.h"

static int compare_name(const void *name, const void *function)
{
    return strcmp(name, ((const Function *)function)->name);
}

FunctionId function_find(const char *name)
{
    const Function *found = bsearch(name, functions, FUNCTION_COUNT, sizeof(Function), compare_name);
    return found ? (FunctionId)(found - functions) : FUNCTION_COUNT;
}

int parameter_find(FunctionId function, const char *name)
{
    for (int i = 0; i < functions[function].parameter_count; i++)
        if (strcmp(functions[function].parameters[i].name, name) == 0)
            return i;
    return -1;
}

size_t type_size(Type type)
{
    static const uint8_t sizes[] = {
        [TYPE_VOID] = 1,
        [TYPE_BOOLEAN] = 1,
        [TYPE_CHAR] = 1,
        [TYPE_INT8] = 1,
        [TYPE_UINT8] = 1,
        [TYPE_INT16] = 2,
        [TYPE_UINT16] = 2,
        [TYPE_INT32] = 4,
        [TYPE_UINT32] = 4,
        [TYPE_INT64] = 8,
        [TYPE_UINT64] = 8,
        [TYPE_FLOAT] = 4,
        [TYPE_DOUBLE] = 8,
        [TYPE_ENUM] = 4,
        [TYPE_BITFIELD] = 4,
        [TYPE_INTPTR] = sizeof(intptr_t),
        [TYPE_HANDLE] = sizeof(uintptr_t),
    };
    return sizes[type];
}

bool type_is_signed(Type type)
{
    return type == TYPE_INT8 || type == TYPE_INT16 || type == TYPE_INT32 || type == TYPE_INT64 ||
           type == TYPE_INTPTR;
}

bool function_is_swap(FunctionId function)
{
    return semantics[function].effect == EFFECT_SWAP;
}
