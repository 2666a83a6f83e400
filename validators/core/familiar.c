/* A game makes the same settings in every frame. When the rules and the driver have accepted a call, the next
 * one like it is familiar: it skips the rules that need no state if all its arguments are the same, and if it
 * passes the others it is applied at once, so that its host need not come back after the driver. */
#include "validators/core/core.h"

enum { MOST_PARAMETERS = 16 }; /* for a KeyShape */

/* Whether its `apply` needs nothing that the driver gives. A program's may ask for the outcome of a link. */
static bool can_be_applied_early(const Semantics *does)
{
    switch (does->effect) {
    case EFFECT_BIND:
    case EFFECT_SELECT:
    case EFFECT_SET:
    case EFFECT_ENABLE:
    case EFFECT_DISABLE:
    case EFFECT_PIXEL_STORE:
    case EFFECT_PUSH:
    case EFFECT_POP:
        return does->object != OBJECT_PROGRAM && does->object != OBJECT_PROGRAM_PIPELINE;
    default:
        return false;
    }
}

bool function_can_be_familiar(const Validator *validator, FunctionId function, Interest interest)
{
    const Semantics *does = &semantics[function];
    bool only_looks =
        does->effect == EFFECT_QUERY || does->effect == EFFECT_LOAD || does->effect == EFFECT_MULTIPLY;
    return !validator->has_named_target && functions[function].api == API_GL &&
           functions[function].parameter_count <= MOST_PARAMETERS && validator->handlers[function] &&
           !(does->flags & FLAG_RUNS_SHADERS) &&
           (can_be_applied_early(does) || (only_looks && !(interest & INTEREST_AFTER)));
}

static bool is_of_rectangle(FunctionId function, int position)
{
    static const ArgumentRole roles[] = {ARG_x, ARG_y, ARG_width, ARG_height};
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (role_position(function, roles[i]) == position)
            return true;
    return false;
}

/* It leaves out real numbers and rectangles, which seldom come again. */
static KeyShape key_shape_of(FunctionId function)
{
    KeyShape shape = {.is_whole = true};
    for (int i = 0; i < functions[function].parameter_count; i++) {
        const Parameter *parameter = &functions[function].parameters[i];
        bool is_real = parameter->type == TYPE_FLOAT || parameter->type == TYPE_DOUBLE;
        if (!parameter->indirection && (is_real || is_of_rectangle(function, i)))
            shape.is_whole = false;
        else
            shape.keyed |= 1U << i;
        shape.pointers |= parameter->indirection ? 1U << i : 0;
    }
    return shape;
}

void key_shapes_build(Validator *validator)
{
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        if (function_can_be_familiar(validator, function, 0))
            validator->key_shapes[function] = key_shape_of(function);
}

/* A hash of the call, but for what is behind its pointers. */
static uint64_t key_of(const Call *call, KeyShape shape, bool *is_whole)
{
    const uint64_t mixer = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t key = (call->function + UINT64_C(1)) * mixer;
    unsigned keyed = shape.keyed;
    for (unsigned pointers = call->data ? shape.pointers : 0; pointers; pointers &= pointers - 1)
        if (call->data[__builtin_ctz(pointers)].state != DATA_ABSENT)
            keyed &= ~(pointers & -pointers);
    *is_whole = shape.is_whole && keyed == shape.keyed;
    for (; keyed; keyed &= keyed - 1)
        key = (key ^ key >> 32 ^ call->args[__builtin_ctz(keyed)].u) * mixer;
    return key;
}

static uint64_t *slot_of(Context *context, uint64_t key)
{
    return &context->core.familiar[key >> (64 - FAMILIAR_BITS)];
}

void familiar_learn(ValidatorThread *thread, uint64_t key)
{
    *slot_of(thread->context, key) = key;
}

/* Its draft counts under no target, so whatever is amiss is found again the long way, and reported there. */
bool familiar_call_passes(ValidatorThread *thread, const Call *call, uint64_t *key)
{
    const Validator *validator = thread->validator;
    bool is_whole = false;
    *key = key_of(call, validator->key_shapes[call->function], &is_whole);
    if (*slot_of(thread->context, *key) != *key || call->error)
        return false;
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    draft.check = &check;
    check.awaits_driver = FOR_NO_TARGET;
    run_rules(&check, validator->handlers[call->function], WAY_DIRECT, is_whole);
    if (draft.violated || draft.doubted)
        return false;
    draft.check = NULL;
    thread->context->core.deferred = NO_CODE;
    thread->without_effect = false;
    thread->is_applied = true;
    if (thread->interest[call->function] & INTEREST_AFTER)
        apply_call(&check, false);
    return true;
}
