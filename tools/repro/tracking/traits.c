#include "tools/repro/tracking/traits.h"

/* An effect that is not here leaves nothing that is followed. */
static const Traits of_effect[EFFECT_COUNT] = {
    [EFFECT_UNKNOWN] = {TOPIC_SETTING},
    [EFFECT_SET] = {TOPIC_SETTING},
    [EFFECT_ENABLE] = {TOPIC_SETTING},
    [EFFECT_DISABLE] = {TOPIC_SETTING},
    [EFFECT_BIND] = {TOPIC_BINDING},
    [EFFECT_SELECT] = {TOPIC_SELECTOR},
    [EFFECT_PIXEL_STORE] = {TOPIC_UNPACK},
    [EFFECT_PUSH] = {TOPIC_STACK, ACTION_OPEN},
    [EFFECT_POP] = {TOPIC_STACK, ACTION_CLOSE},
    [EFFECT_LOAD] = {TOPIC_STACK, ACTION_LOAD},
    [EFFECT_MULTIPLY] = {TOPIC_STACK, ACTION_MULTIPLY},
    [EFFECT_BEGIN] = {TOPIC_ACTIVITY, ACTION_OPEN},
    [EFFECT_END] = {TOPIC_ACTIVITY, ACTION_CLOSE},
    [EFFECT_ALLOCATE] = {TOPIC_STORAGE},
    [EFFECT_MIPMAP] = {TOPIC_STORAGE},
    [EFFECT_STORE] = {TOPIC_CONTENT},
    [EFFECT_FLUSH] = {TOPIC_CONTENT},
    [EFFECT_MAP] = {TOPIC_MAPPING, ACTION_OPEN},
    [EFFECT_UNMAP] = {TOPIC_MAPPING, ACTION_CLOSE},
    [EFFECT_ATTACH] = {TOPIC_SOURCE, ACTION_OPEN},
    [EFFECT_DETACH] = {TOPIC_SOURCE, ACTION_CLOSE},
    [EFFECT_SOURCE] = {TOPIC_SOURCE},
    [EFFECT_BUILD] = {TOPIC_BUILD},
    [EFFECT_UNIFORM] = {TOPIC_UNIFORM},
    [EFFECT_CLEAR] = {TOPIC_CLEAR},
    [EFFECT_INVALIDATE] = {TOPIC_INVALIDATION},
};

static Traits read_traits(FunctionId id)
{
    const Semantics *does = &semantics[id];
    Traits traits = of_effect[does->effect];
    if (does->effect == EFFECT_ATTACH && does->object == OBJECT_FRAMEBUFFER)
        traits = (Traits){TOPIC_ATTACHMENT};
    if (does->effect == EFFECT_SET && function_has(id, FLAG_IN_BEGIN_END))
        traits.topic = TOPIC_ATTRIBUTE;
    if (does->family == FN_glPixelTransferf)
        traits.topic = TOPIC_TRANSFER;
    if (does->family == FN_glRasterPos2f)
        traits.topic = TOPIC_RASTER_POSITION;
    if (traits.topic == TOPIC_ACTIVITY && function_bound_kind(id))
        traits.topic = TOPIC_SPAN;
    traits.family = mix(1, does->family) | 1;
    traits.uses_framebuffers = function_has(id, FLAG_READS_FRAMEBUFFER | FLAG_WRITES_FRAMEBUFFER);
    for (int i = 0; i < functions[id].parameter_count; i++)
        traits.is_foreign |=
            functions[id].parameters[i].type == TYPE_HANDLE && !functions[id].parameters[i].object;
    return traits;
}

const Traits *traits_of(FunctionId function)
{
    static Traits traits[FUNCTION_COUNT];
    if (!traits[function].family)
        traits[function] = read_traits(function);
    return &traits[function];
}
