#include "validators/winsys/leaks.h"

#include <inttypes.h>

#include "validators/winsys/handles.h"

typedef enum EglKind { KIND_SYNC, KIND_IMAGE, KIND_SURFACE, KIND_CONTEXT, KIND_NONE } EglKind;

static const struct {
    const char *noun;
    FunctionId destroy;
} kinds[EGL_KIND_COUNT] = {
    [KIND_SYNC] = {"sync", FN_eglDestroySync},
    [KIND_IMAGE] = {"image", FN_eglDestroyImage},
    [KIND_SURFACE] = {"surface", FN_eglDestroySurface},
    [KIND_CONTEXT] = {"context", FN_eglDestroyContext},
};

static EglKind kind_made(FunctionId function)
{
    if (function == FN_eglCreateSync || function == FN_eglCreateSyncKHR || function == FN_eglCreateSync64KHR)
        return KIND_SYNC;
    if (function == FN_eglCreateImage || function == FN_eglCreateImageKHR)
        return KIND_IMAGE;
    HandleKind handle = handle_uses[function].makes;
    return handle == HANDLE_SURFACE ? KIND_SURFACE : handle == HANDLE_CONTEXT ? KIND_CONTEXT : KIND_NONE;
}

static EglKind kind_destroyed(FunctionId function)
{
    EglKind kind = function == FN_eglDestroySyncKHR    ? KIND_SYNC
                   : function == FN_eglDestroyImageKHR ? KIND_IMAGE
                                                       : KIND_NONE;
    for (EglKind row = 0; row < KIND_NONE; row++)
        kind = kinds[row].destroy == function ? row : kind;
    return kind;
}

void count_egl_objects(Check *check, EglCounts *counts)
{
    FunctionId function = check->call->function;
    if (functions[function].api != API_EGL || !check->call->result.u)
        return;
    if (function == FN_eglTerminate)
        *counts = (EglCounts){0};
    EglKind kind = kind_destroyed(function);
    if (kind != KIND_NONE)
        counts->live[kind] -= counts->live[kind] > 0;
    kind = kind_made(function);
    if (kind == KIND_NONE)
        return;
    Growth *growth = &counts->growths[kind];
    if (!growth_follow(growth, check->call->n, current_frame(check), ++counts->live[kind]) ||
        !growth_is_lasting(growth))
        return;
    report(check, RULE_OBJECT_LEAK,
           "EGL %s objects leak: their number has grown from %zu to %zu in %" PRIu64 " frames",
           kinds[kind].noun, growth->first_count, counts->live[kind],
           growth->last_frame - growth->first_frame);
    note(check, "the growth began at call %" PRIu64, growth->began_at);
    advise(check, "make the %s once and keep it, or destroy it with %s after its last use", kinds[kind].noun,
           functions[kinds[kind].destroy].name);
}
