/* A game makes the same settings in every frame. When the rules and the driver have accepted a call, the next
 * one with the same arguments is familiar: it skips the rules that need no state, and if it passes the others
 * it is applied at once, so that its host need not come back after the driver. */
#include "validators/core/core.h"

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
           validator->handlers[function] && !(does->flags & FLAG_RUNS_SHADERS) &&
           (can_be_applied_early(does) || (only_looks && !(interest & INTEREST_AFTER)));
}

/* A hash of the call. It leaves out real numbers and what is behind pointers, which seldom come again. */
static uint64_t key_of(const Call *call, bool *is_whole)
{
    const Function *function = &functions[call->function];
    const uint64_t mixer = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t key = (call->function + UINT64_C(1)) * mixer;
    for (int i = 0; i < function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        if (parameter->indirection ? call->data && call->data[i].state != DATA_ABSENT
                                   : parameter->type == TYPE_FLOAT || parameter->type == TYPE_DOUBLE)
            *is_whole = false;
        else
            key = (key ^ key >> 32 ^ call->args[i].u) * mixer;
    }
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
    bool is_whole = true;
    *key = key_of(call, &is_whole);
    if (*slot_of(thread->context, *key) != *key || call->error)
        return false;
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    draft.check = &check;
    check.awaits_driver = FOR_NO_TARGET;
    for (const Handler **handler = thread->validator->handlers[call->function]; *handler; handler++) {
        check.variant = (*handler)->variant;
        if ((*handler)->check && !(is_whole && (*handler)->stateless))
            (*handler)->check(&check);
    }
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
