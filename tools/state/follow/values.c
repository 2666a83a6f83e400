/* A call's values, as numbers or as the call itself. */
#include <math.h>

#include "tools/state/follow/changes.h"

/* GL 4.6 compatibility §2.3.5.1. */
static double number_of(Value value, Type type, Reading reading)
{
    if (type == TYPE_FLOAT || type == TYPE_DOUBLE)
        return type == TYPE_FLOAT ? value.f : value.d;
    bool is_signed = type_is_signed(type);
    double number = is_signed ? (double)value.i : (double)value.u;
    if (reading.is_fixed)
        return number / FIXED_ONE;
    return reading.is_normalized ? fmax(-1, number / (ldexp(1, 8 * (int)type_size(type) - is_signed) - 1))
                                 : number;
}

int read_numbers(const Call *call, Reading reading, double *numbers, int most)
{
    const Function *function = &functions[call->function];
    size_t skipped = reading.skipped;
    int count = 0;
    for (int at = reading.position; at < function->parameter_count && count < most; at++) {
        const Parameter *parameter = &function->parameters[at];
        size_t length = parameter->indirection ? call_length(call, at) : 1;
        for (size_t i = skipped; i < length && count < most; i++)
            numbers[count++] = number_of(parameter->indirection ? call_element(call, at, i) : call->args[at],
                                         parameter->type, reading);
        skipped -= least(skipped, length);
    }
    return count;
}

static uint32_t address_of(const Change *change)
{
    const uint64_t multiplier = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = change->does->family * multiplier;
    for (uint32_t rest = change->does->keys; rest; rest &= rest - 1)
        hash = (hash ^ change->call->args[__builtin_ctz(rest)].u) * multiplier;
    if (function_has(change->call->function, FLAG_PER_UNIT))
        hash = (hash ^ change->context->texture.active_unit) * multiplier;
    return (uint32_t)(hash >> 32);
}

Call *copy_for_entry(const Call *call)
{
    enum { KEPT_BYTES = 1024 };
    return call_copy(call, KEPT_BYTES);
}

void keep_call(const Change *change, EntryTable *table, Mark mark)
{
    Entry *entry = entry_write(table, mark, address_of(change), change->by);
    entry->call = copy_for_entry(change->call);
    entry->groups = change->does->family == FN_glEnable ? GL_ENABLE_BIT : 0;
}

void forget_call(const Change *change, EntryTable *table, Mark mark)
{
    entry_remove(table, entry_find(table, mark, address_of(change)));
}
