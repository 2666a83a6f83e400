/* GL 4.6 core §2.3.3; EGL 1.5 §3.7.3, §3.8 and §3.10.3; GLX 1.4 §3.3.7, §3.3.9 and §3.3.10. */
#include "validators/ordering/progress.h"

#include <inttypes.h>
#include <stdio.h>

Stamp stamp_call(Check *check)
{
    Context *context = check->context;
    return (Stamp){context->id, ++context->ordering.tick, check->call->n, current_frame(check),
                   check->call->function};
}

OrderingState *issuer_of(const Check *check, const Stamp *stamp)
{
    Context *context = is_own(check, stamp) ? check->context : NULL;
    if (!context && stamp->tick)
        HASH_FIND(hh, all_contexts(check), &stamp->context, sizeof stamp->context, context);
    return context ? &context->ordering : NULL;
}

static void raise_to(uint64_t *value, uint64_t tick)
{
    *value = tick > *value ? tick : *value;
}

void note_flushed(OrderingState *state, uint64_t tick)
{
    raise_to(&state->flushed, tick);
}

void note_awaited(OrderingState *state, uint64_t tick)
{
    note_flushed(state, tick);
    raise_to(&state->awaited, tick);
}

void note_completed(OrderingState *state, uint64_t tick)
{
    note_awaited(state, tick);
    raise_to(&state->completed, tick);
}

EnumText stamp_text(const Stamp *stamp)
{
    EnumText text;
    snprintf(text.text, sizeof text.text, "%s at call %" PRIu64, functions[stamp->function].name, stamp->n);
    return text;
}

void apply_flush(Check *check)
{
    OrderingState *state = &check->context->ordering;
    state->flush = stamp_call(check);
    note_flushed(state, state->tick);
}

static void apply_finish(Check *check)
{
    OrderingState *state = &check->context->ordering;
    apply_flush(check);
    state->finish = state->flush;
    note_completed(state, state->tick);
}

/* No driver can answer these without a flush, unless the answer goes into a buffer. */
static void apply_read_back(Check *check)
{
    if (check->does->object == OBJECT_BUFFER || !buffer_bound(check->context, GL_PIXEL_PACK_BUFFER))
        apply_flush(check);
}

static bool reads_back(FunctionId function)
{
    return function_has(function, FLAG_READS_BACK);
}

/* KHR_context_flush_control can take away the flush of a change of context, which is not followed. */
static bool flushes_by_the_way(FunctionId function)
{
    return semantics[function].effect == EFFECT_SWAP || semantics[function].effect == EFFECT_MAKE_CURRENT;
}

const Handler progress_handlers[] = {
    {FOR(FN_glFlush, FN_glSignalSemaphoreEXT, FN_glSignalVkSemaphoreNV, FN_glSignalVkFenceNV,
         FN_eglReleaseThread, FN_eglCopyBuffers, FN_eglBindTexImage, FN_eglDupNativeFenceFDANDROID,
         FN_glXCopySubBufferMESA),
     NULL, apply_flush},
    {.serves = flushes_by_the_way, .apply = apply_flush},
    {.serves = reads_back, .apply = apply_read_back},
    /* The fences of these extensions are not followed, so a look at one counts for as much as it could. */
    {FOR(FN_glFinish, FN_eglWaitClient, FN_eglWaitGL, FN_glXWaitGL, FN_glFinishFenceNV, FN_glTestFenceNV,
         FN_glFinishFenceAPPLE, FN_glTestFenceAPPLE, FN_glFinishObjectAPPLE, FN_eglClientWaitSyncNV),
     NULL, apply_finish},
    {0},
};
