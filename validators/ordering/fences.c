/* A fence signals only once it has been flushed. GL 4.6 core §4.1.2; ES 3.2 §4.1.2; EGL 1.5 §3.8.1. */
#include <inttypes.h>

#include "validators/ordering/handlers.h"

enum { EGL_SYNC_STATUS = 0x30F1, EGL_CONDITION_SATISFIED = 0x30F6, EGL_SYNC_FENCE = 0x30F9 };

/* A Handler.variant. */
typedef enum Wait { WAIT_OF_CLIENT, WAIT_OF_SERVER, WAIT_NOT } Wait;

enum {
    LONGEST_POLL = 1000,  /* nanoseconds: a timeout that is meant as none */
    POLLS_OF_A_LOOP = 10, /* a few in a row may be for several things that share the fence */
};

static bool is_egl(const Check *check)
{
    return functions[check->call->function].api == API_EGL;
}

/* The arguments from the sync object on, which are alike in GL and EGL. */
static const Value *wait_arguments(const Check *check)
{
    return check->call->args + is_egl(check);
}

/* EGL's belong to a display, not to a share group. */
static EglFence *find_egl_fence(const Check *check, uint64_t handle)
{
    for (Context *context = all_contexts(check); handle && context; context = context->hh.next)
        for (size_t i = 0; i < least(context->ordering.egl_fence_count, REMEMBERED_EGL_FENCES); i++)
            if (context->ordering.egl_fences[i].handle == handle)
                return &context->ordering.egl_fences[i];
    return NULL;
}

static Awaited *find_fence(const Check *check)
{
    uint64_t handle = wait_arguments(check)[0].u;
    if (is_egl(check)) {
        EglFence *found = find_egl_fence(check, handle);
        return found ? &found->fence : NULL;
    }
    Sync *sync = sync_find(check->context, handle);
    return sync && sync->handles == 1 ? &sync->fence : NULL;
}

static Awaited issue_fence(Check *check)
{
    check->context->ordering.fence = stamp_call(check);
    return (Awaited){check->context->ordering.fence};
}

static void apply_fence(Check *check)
{
    Sync *sync = sync_find(check->context, check->call->result.u);
    if (sync)
        sync->fence = issue_fence(check);
}

static void apply_egl_sync(Check *check)
{
    OrderingState *state = &check->context->ordering;
    EglFence *earlier = find_egl_fence(check, check->call->result.u);
    if (earlier)
        earlier->handle = 0;
    if (check->call->result.u && wait_arguments(check)[0].u == EGL_SYNC_FENCE)
        state->egl_fences[state->egl_fence_count++ % REMEMBERED_EGL_FENCES] =
            (EglFence){check->call->result.u, issue_fence(check)};
}

/* EGL_SYNC_FLUSH_COMMANDS_BIT has the same value. */
static bool has_flush_bit(const Check *check)
{
    return check->variant == WAIT_OF_CLIENT && wait_arguments(check)[1].u & GL_SYNC_FLUSH_COMMANDS_BIT;
}

static bool is_poll(const Check *check)
{
    return check->variant == WAIT_NOT ||
           (check->variant == WAIT_OF_CLIENT && wait_arguments(check)[2].u <= LONGEST_POLL);
}

static bool asks_about_state(const Check *check)
{
    return check->variant != WAIT_NOT ||
           wait_arguments(check)[1].u == (is_egl(check) ? EGL_SYNC_STATUS : GL_SYNC_STATUS);
}

static void check_own_fence(Check *check, const Awaited *fence)
{
    const char *bit = is_egl(check) ? "EGL_SYNC_FLUSH_COMMANDS_BIT" : "GL_SYNC_FLUSH_COMMANDS_BIT";
    if (check->variant == WAIT_OF_SERVER || has_flush_bit(check))
        return;
    if (!is_poll(check))
        report(check, RULE_FENCE_NOT_FLUSHED,
               "the wait may never end: nothing has flushed the fence from call %" PRIu64
               ", and flags lacks %s",
               fence->issue.n, bit);
    else if (poll_count(check, fence) >= POLLS_OF_A_LOOP)
        report(check, RULE_FENCE_NOT_FLUSHED,
               "the fence from call %" PRIu64
               " is polled in a loop that may never end, as nothing has flushed it",
               fence->issue.n);
    else
        return;
    if (check->variant == WAIT_OF_CLIENT)
        advise(check, "pass %s as flags, or call glFlush after making the fence", bit);
}

static void check_wait(Check *check)
{
    const Awaited *fence = has_error(check) || !asks_about_state(check) ? NULL : find_fence(check);
    const OrderingState *issuer = fence ? issuer_of(check, &fence->issue) : NULL;
    if (!issuer)
        return;
    if (is_poll(check) && !is_egl(check))
        check_webgl_poll(check, fence, "the fence");
    if (check->variant != WAIT_OF_SERVER && is_own(check, &fence->issue))
        check_mapped_stores(check, fence->issue.tick);
    if (fence->issue.tick <= issuer->flushed)
        return;
    if (is_own(check, &fence->issue)) {
        check_own_fence(check, fence);
        return;
    }
    /* A look now and then does no harm while the other context is on its way to a flush. */
    if (is_poll(check) && !has_flush_bit(check) && poll_count(check, fence) < POLLS_OF_A_LOOP)
        return;
    report(check, RULE_FENCE_NOT_FLUSHED,
           "the wait may never end: context %" PRId64 " made the fence at call %" PRIu64
           ", and has not flushed it",
           fence->issue.context, fence->issue.n);
    note(check, "this call is in context %" PRId64 "%s", check->context->id,
         has_flush_bit(check) ? ", which is the only one that its flush bit can flush" : "");
    advise(check, "call glFlush right after making the fence, in the context that makes it");
}

static bool has_signaled(const Check *check)
{
    uint64_t result = check->call->result.u;
    if (check->variant == WAIT_OF_CLIENT)
        return result == GL_ALREADY_SIGNALED || result == GL_CONDITION_SATISFIED ||
               result == EGL_CONDITION_SATISFIED;
    return !is_egl(check) && arg_length(check, ARG_values) &&
           arg_element(check, ARG_values, 0).u == GL_SIGNALED;
}

static void apply_wait(Check *check)
{
    Awaited *fence = asks_about_state(check) ? find_fence(check) : NULL;
    OrderingState *issuer = fence ? issuer_of(check, &fence->issue) : NULL;
    OrderingState *state = &check->context->ordering;
    /* GL flushes only as far as the fence, and only its own; EGL flushes whatever is current. */
    if (has_flush_bit(check) && (is_egl(check) || (issuer == state)))
        note_flushed(state, is_egl(check) ? state->tick : fence->issue.tick);
    if (!issuer)
        return;
    if (has_signaled(check))
        note_completed(issuer, fence->issue.tick);
    else if (issuer != state &&
             (check->variant == WAIT_OF_SERVER || (check->variant == WAIT_NOT && is_egl(check))))
        note_awaited(issuer, fence->issue.tick); /* what eglGetSyncAttrib has said is not known */
    if (is_poll(check))
        follow_poll(check, fence);
}

const Handler fence_handlers[] = {
    {FOR(FN_glFenceSync), NULL, apply_fence},
    {FOR(FN_eglCreateSync, FN_eglCreateSyncKHR, FN_eglCreateSync64KHR), NULL, apply_egl_sync},
    {FOR(FN_glClientWaitSync, FN_eglClientWaitSync, FN_eglClientWaitSyncKHR), check_wait, apply_wait,
     WAIT_OF_CLIENT},
    {FOR(FN_glWaitSync, FN_eglWaitSync, FN_eglWaitSyncKHR), check_wait, apply_wait, WAIT_OF_SERVER},
    {FOR(FN_glGetSynciv, FN_eglGetSyncAttrib, FN_eglGetSyncAttribKHR), check_wait, apply_wait, WAIT_NOT},
    {0},
};
