/* Games bind textures, set their filters and move matrices millions of times, in a handful of ways. Once such
 * a call has passed every rule in a context, the next one like it goes by the Shortcuts of its rows. */
#include "validators/core/core.h"

/* A shortcut answers for its own row alone. Any of them may decline, so only the last may change the state.
 */
bool function_has_routine(const Validator *validator, FunctionId function)
{
    const Handler **row = validator->handlers[function];
    for (; row && *row; row++)
        if (!row[0]->shortcut || (row[0]->apply && row[1]))
            return false;
    return row;
}

static Routine key_of(const Shortcut *shortcut, const Call *call)
{
    Routine key = {call->function, {shortcut->arguments ? (GLuint)call->args[0].u : call->function}};
    if (shortcut->arguments > 1) {
        key.arguments[1] = (GLuint)call->args[1].u;
        key.arguments[2] = (GLuint)call->args[2].u;
    }
    return key;
}

static bool is_same(const Routine *routine, Routine key)
{
    return routine->function == key.function && routine->arguments[0] == key.arguments[0] &&
           routine->arguments[1] == key.arguments[1] && routine->arguments[2] == key.arguments[2];
}

/* A routine is in this slot or the next. */
static Routine *slots_for(Context *context, Routine key)
{
    uint32_t mixed =
        (key.arguments[0] + key.arguments[1] * 0x101 + key.arguments[2] * 0x10001) * UINT32_C(2654435769);
    return &context->core.routines[mixed >> (32 - ROUTINE_BITS)];
}

void routine_learn(ValidatorThread *thread, const Call *call)
{
    const Shortcut *shortcut = thread->validator->handlers[call->function][0]->shortcut;
    Routine routine = key_of(shortcut, call);
    if (shortcut->learn)
        shortcut->learn(thread->context, &routine);
    /* A uniform takes this way only when it leaves every unit as it was. */
    const Semantics *does = &semantics[call->function];
    routine.changes_state = does->effect != EFFECT_UNIFORM && may_change_state(does);
    Routine *slots = slots_for(thread->context, routine);
    if (!is_same(&slots[0], routine))
        slots[1] = slots[0];
    slots[0] = routine;
}

bool validator_routine(ValidatorThread *thread, const Call *call)
{
    Context *context = thread->context;
    const Handler **row = thread->validator->handlers[call->function];
    Routine key = key_of(row[0]->shortcut, call);
    const Routine *routine = slots_for(context, key);
    if (context->core.compiling || !(is_same(routine, key) || is_same(++routine, key)))
        return false;
    for (; *row; row++)
        if (!row[0]->shortcut->repeat(context, routine, call))
            return false;
    context->shared->changes += routine->changes_state;
    return true;
}
