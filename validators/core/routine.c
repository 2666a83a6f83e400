/* Games bind textures and set their filters millions of times, in a handful of ways. Once such a call has
 * passed every rule in a context, the next one like it can only pass too, so it is applied without asking
 * them. */
#include "validators/core/core.h"
#include "validators/texture/handlers.h"
#include "validators/texture/parameter_table.h"

bool function_has_routine(FunctionId function)
{
    return function == FN_glBindTexture || function == FN_glTexParameteri || function == FN_glActiveTexture ||
           function == FN_glActiveTextureARB;
}

/* The arguments on which the verdict depends. The texture that is bound is looked at each time. */
static Routine key_of(const Call *call)
{
    bool is_parameter = call->function == FN_glTexParameteri;
    return (Routine){call->function, (GLenum)call->args[0].u, is_parameter ? (GLenum)call->args[1].u : 0,
                     is_parameter ? (GLint)call->args[2].i : 0};
}

static bool is_same(const Routine *routine, Routine key)
{
    return routine->function == key.function && routine->target == key.target && routine->name == key.name &&
           routine->value == key.value;
}

/* A routine is in this slot or the next. */
static Routine *slots_for(Context *context, Routine key)
{
    uint32_t mixed = (key.target + key.name * 0x101 + (uint32_t)key.value * 0x10001) * UINT32_C(2654435769);
    return &context->core.routines[mixed >> (32 - ROUTINE_BITS)];
}

void routine_learn(Context *context, const Call *call)
{
    Routine routine = key_of(call);
    const TextureTarget *shape = texture_target(routine.target);
    routine.kind = shape ? shape->kind : 0;
    routine.setting = setting_find(routine.name);
    /* These two move the levels that are in use, which is more than routine. */
    if (routine.setting == SETTING_BASE_LEVEL || routine.setting == SETTING_MAX_LEVEL)
        return;
    Routine *slots = slots_for(context, routine);
    if (!is_same(&slots[0], routine))
        slots[1] = slots[0];
    slots[0] = routine;
}

static bool bind_again(Context *context, const Routine *routine, GLuint name)
{
    Texture *texture = name ? object_find(context, OBJECT_TEXTURE, name) : NULL;
    if (name && (!texture || texture->target != routine->target || !context->texture.named_at))
        return false;
    bind_texture(&context->texture, context->texture.active_unit, routine->kind, texture);
    return true;
}

static bool set_again(TextureState *state, const Routine *routine, uint64_t n)
{
    Texture *texture = texture_unit(state, state->active_unit)->bound[routine->kind];
    if (!texture || routine->setting == SETTING_COUNT)
        return texture;
    TextureSettings *settings = &texture->settings;
    if (settings->values[routine->setting] != routine->value || !settings->set_at[routine->setting]) {
        settings->values[routine->setting] = routine->value;
        settings->set_at[routine->setting] = n;
        texture->complete_under = NULL;
    }
    return true;
}

bool validator_routine(ValidatorThread *thread, const Call *call)
{
    Context *context = thread->context;
    Routine key = key_of(call);
    const Routine *routine = slots_for(context, key);
    if (context->core.compiling || !(is_same(routine, key) || is_same(++routine, key)))
        return false;
    if (key.function == FN_glBindTexture)
        return bind_again(context, routine, (GLuint)call->args[1].u);
    if (key.function == FN_glTexParameteri)
        return set_again(&context->texture, routine, call->n);
    context->texture.active_unit = key.target - GL_TEXTURE0;
    return true;
}
