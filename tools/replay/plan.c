#include "tools/replay/plan.h"

#include "tools/replay/special_calls.h"
#include "tools/replay/translate/pinned_memory.h"

static bool may_change_arrays(FunctionId id)
{
    const Semantics *does = &semantics[id];
    if (does->effect == EFFECT_QUERY || does->effect == EFFECT_PIXEL_STORE)
        return false;
    return does->object == OBJECT_VERTEX_ARRAY || function_may_have(id, FLAG_CLIENT_STATE) ||
           functions[id].canonical == FN_glDeleteBuffers;
}

static bool finds_slot(FunctionId id)
{
    return parameter_slot(id, functions[id].parameter_count) || id == FN_glGetProgramResourceIndex ||
           id == FN_glGetProgramResourceLocation || id == FN_glGetProgramResourceName ||
           id == FN_glGetActiveUniformBlockName;
}

static uint16_t traits_of(FunctionId id)
{
    const Semantics *does = &semantics[id];
    bool defines_image = function_takes(id, ARG_internalformat) && does->effect != EFFECT_QUERY;
    return (function_has(id, FLAG_LENDS_MEMORY) ? TRAIT_IGNORED : 0) |
           (function_has(id, FLAG_READS_ARRAYS) ? TRAIT_DRAWS : 0) |
           (may_change_arrays(id) ? TRAIT_CHANGES_ARRAYS : 0) |
           (function_has(id, FLAG_CHOOSES_BUFFERS) ? TRAIT_CHOOSES_BUFFERS : 0) |
           (does->creates >= 0 || does->deletes >= 0 ? TRAIT_CREATES_OR_DELETES : 0) |
           (finds_slot(id) ? TRAIT_FINDS_SLOT : 0) | (defines_image ? TRAIT_DEFINES_IMAGE : 0) |
           (function_has(id, FLAG_READS_BACK) ? TRAIT_READS_BACK : 0) |
           (function_is_special(id) ? TRAIT_SPECIAL : 0) |
           (takes_buffer_target(id) ? TRAIT_BUFFER_TARGET : 0);
}

static Role role_of(FunctionId function, int index)
{
    const Parameter *parameter = &functions[function].parameters[index];
    if (parameter->object == OBJECT_SYNC) /* glObjectPtrLabel declares one as a pointer */
        return ROLE_NAME;
    if (parameter->indirection)
        return ROLE_POINTER;
    if (index == role_position(function, ARG_eglImage))
        return ROLE_EGL_IMAGE;
    if (parameter->type == TYPE_HANDLE || index == role_position(function, ARG_foreign))
        return ROLE_FOREIGN_HANDLE;
    if (parameter->object || parameter_object_varies(function, index))
        return ROLE_NAME;
    return parameter_slot(function, index) ? ROLE_SLOT : ROLE_PLAIN;
}

Plan plan_make(FunctionId id)
{
    const Function *function = &functions[id];
    if (function->api != API_GL)
        return (Plan){.made = true, .traits = TRAIT_WINDOW_SYSTEM};
    Plan plan = {
        .address = driver_function(id), .invoke = invokers[id], .made = true, .traits = traits_of(id)};
    for (int i = 0; i < function->parameter_count; i++) {
        plan.roles[i] = role_of(id, i);
        if (plan.roles[i] != ROLE_PLAIN)
            plan.traits |= TRAIT_TRANSLATED;
    }
    plan.direct = plan.address && !plan.traits && !function_ends_frame(id, true);
    return plan;
}
