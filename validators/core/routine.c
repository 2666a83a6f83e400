/* Games bind textures and set their filters millions of times, in a handful of ways. Once such a call has
 * passed every rule in a context, the next one like it goes by its handler's Shortcut. */
#include "validators/core/core.h"

/* A shortcut answers for its own row alone, so a second row for the function closes it. */
bool function_has_routine(const Validator *validator, FunctionId function)
{
    const Handler **handlers = validator->handlers[function];
    return handlers && handlers[0]->shortcut && !handlers[1];
}

static const Shortcut *shortcut_of(const ValidatorThread *thread, const Call *call)
{
    return thread->validator->handlers[call->function][0]->shortcut;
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
    const Shortcut *shortcut = shortcut_of(thread, call);
    Routine routine = key_of(shortcut, call);
    if (shortcut->learn)
        shortcut->learn(&routine);
    Routine *slots = slots_for(thread->context, routine);
    if (!is_same(&slots[0], routine))
        slots[1] = slots[0];
    slots[0] = routine;
}

bool validator_routine(ValidatorThread *thread, const Call *call)
{
    Context *context = thread->context;
    const Shortcut *shortcut = shortcut_of(thread, call);
    Routine key = key_of(shortcut, call);
    const Routine *routine = slots_for(context, key);
    if (context->core.compiling || !(is_same(routine, key) || is_same(++routine, key)) ||
        !shortcut->repeat(context, routine, call))
        return false;
    /* A uniform takes this way only when it leaves every unit as it was. */
    context->shared->changes += semantics[call->function].effect != EFFECT_UNIFORM;
    return true;
}
