#include "validators/winsys/handles.h"

#include "api/memory.h"
#include "validators/check.h"

/* Beyond this the oldest are forgotten, which bounds both the memory and the walks through them. */
enum { MOST_HANDLES = 1024 };

struct Handles {
    Handle *table;
};

Handles *handles_create(void)
{
    return allocate(1, sizeof(Handles));
}

void handles_destroy(Handles *handles)
{
    HASH_FREE(handles->table, free);
    free(handles);
}

static Handle *find(const Handles *handles, HandleKey key)
{
    Handle *handle = NULL;
    HASH_FIND(hh, handles->table, &key, sizeof key, handle);
    return handle;
}

Handle *handle_find(const ValidatorThread *thread, const Call *call, HandleKind kind, uint8_t place)
{
    return find(thread->handles, (HandleKey){handle_at(call, place), functions[call->function].api, kind});
}

const Handle *current_context(const ValidatorThread *thread, Api api)
{
    for (const Handle *handle = thread->handles->table; handle; handle = handle->hh.next)
        if (is_current_on(handle, thread) && handle->key.api == api && handle->key.kind == HANDLE_CONTEXT)
            return handle;
    return NULL;
}

const Handle *surface_of_window(const Handles *handles, uint64_t window)
{
    for (const Handle *handle = handles->table; handle && window; handle = handle->hh.next)
        if (handle->key.api == API_EGL && handle->window == window && (!handle->ended.n || handle->bound.n))
            return handle;
    return NULL;
}

static void forget(Handles *handles, Handle *handle)
{
    HASH_DEL(handles->table, handle);
    free(handle);
}

/* One that has ended goes first. */
static void make_room(Handles *handles)
{
    if (HASH_COUNT(handles->table) < MOST_HANDLES)
        return;
    Handle *handle = handles->table;
    while (handle && !handle->ended.n)
        handle = handle->hh.next;
    forget(handles, handle ? handle : handles->table);
}

/* EGL_KHR_display_reference: eglTerminate may then end nothing. */
static bool counts_references(const Call *call)
{
    enum { TRACK_REFERENCES = 0x3352 }; /* EGL_TRACK_REFERENCES_KHR */
    for (int i = 0; i < functions[call->function].parameter_count; i++)
        for (size_t at = 0; at + 1 < call_length(call, i); at += 2)
            if (call_element(call, i, at).i == TRACK_REFERENCES)
                return call_element(call, i, at + 1).i;
    return false;
}

static void make(Handles *handles, const Call *call)
{
    const HandleUse *use = &handle_uses[call->function];
    HandleKey key = {call->result.u, functions[call->function].api, use->makes};
    Handle *old = find(handles, key);
    if (old && use->makes == HANDLE_DISPLAY)
        return;
    bool is_ambiguous = old && !old->ended.n;
    if (old)
        forget(handles, old);
    /* Some libraries give a GLXWindow the id of its X window, which outlives it. */
    if (key.value == handle_at(call, use->window) && key.api == API_GLX)
        return;
    if (use->makes == HANDLE_DISPLAY && counts_references(call))
        return;
    make_room(handles);
    Handle *handle = allocate(1, sizeof *handle);
    *handle = (Handle){key,
                       handle_at(call, use->display),
                       handle_at(call, use->config),
                       handle_at(call, use->window),
                       .made = {call->n, call->function},
                       .awaits_initialize = use->makes == HANDLE_DISPLAY,
                       .is_ambiguous = is_ambiguous};
    HASH_ADD(hh, handles->table, key, sizeof key, handle);
}

/* Another thread may have been given the same handle while the call that destroyed it was under way. */
static void end(Handles *handles, Handle *handle, const Call *call)
{
    if (handle && handle->is_ambiguous)
        forget(handles, handle);
    else if (handle && !handle->ended.n)
        handle->ended = (Deed){call->n, call->function};
}

static void destroy(ValidatorThread *thread, const Call *call)
{
    const HandleUse *use = &handle_uses[call->function];
    end(thread->handles,
        use->context ? handle_find(thread, call, HANDLE_CONTEXT, use->context)
                     : handle_find(thread, call, HANDLE_SURFACE, use->surface),
        call);
}

/* EGL 1.5 §3.2. */
static void terminate(Handles *handles, Handle *display, const Call *call)
{
    Handle *handle = NULL;
    Handle *next = NULL;
    HASH_ITER (hh, handles->table, handle, next)
        if (handle == display || handle->display == display->key.value)
            end(handles, handle, call);
}

static void release(const ValidatorThread *thread, Api api)
{
    for (Handle *handle = thread->handles->table; handle; handle = handle->hh.next)
        if (is_current_on(handle, thread) && handle->key.api == api)
            handle->bound.n = 0;
}

void handles_abandon(const ValidatorThread *thread)
{
    for (Handle *handle = thread->handles->table; handle; handle = handle->hh.next)
        handle->is_abandoned |= is_current_on(handle, thread);
}

static void make_current(ValidatorThread *thread, const Call *call)
{
    const HandleUse *use = &handle_uses[call->function];
    release(thread, functions[call->function].api);
    Handle *bound[] = {handle_find(thread, call, HANDLE_CONTEXT, use->context),
                       handle_find(thread, call, HANDLE_SURFACE, use->surface),
                       handle_find(thread, call, HANDLE_SURFACE, use->read)};
    if (bound[0] && bound[1])
        bound[0]->accepted_config = bound[1]->config;
    for (size_t i = 0; i < COUNT_OF(bound); i++) {
        if (bound[i]) {
            bound[i]->holder = thread->id;
            bound[i]->is_abandoned = false;
            bound[i]->bound = (Deed){call->n, call->function};
        }
    }
}

/* A call that works shows that a handle is good, so it was made or initialised again out of sight. One that
 * is current lives on after its end, and some drivers still take it. */
static void believe_success(ValidatorThread *thread, const Call *call)
{
    const HandleUse *use = &handle_uses[call->function];
    const struct {
        HandleKind kind;
        uint8_t place;
    } used[] = {{HANDLE_CONTEXT, use->context}, {HANDLE_SURFACE, use->surface}, {HANDLE_SURFACE, use->read}};
    for (size_t i = 0; i < COUNT_OF(used); i++) {
        Handle *handle = handle_find(thread, call, used[i].kind, used[i].place);
        if (handle && handle->ended.n && !handle->bound.n)
            forget(thread->handles, handle);
    }
    Handle *display = handle_find(thread, call, HANDLE_DISPLAY, use->display);
    if (display && needs_initialized_display(call)) {
        display->ended.n = 0;
        display->awaits_initialize = false;
    }
}

/* GLX's destructors have no result to wait for. */
void handles_before(ValidatorThread *thread, const Call *call)
{
    if (handle_uses[call->function].destroys && functions[call->function].api == API_GLX)
        destroy(thread, call);
}

void handles_after(ValidatorThread *thread, const Call *call)
{
    const HandleUse *use = &handle_uses[call->function];
    Handle *display = handle_find(thread, call, HANDLE_DISPLAY, use->display);
    /* What fails after a failed eglInitialize is a part of the same probe. */
    if (display && call->function == FN_eglInitialize) {
        display->ended.n = 0;
        display->awaits_initialize = false;
    }
    if (!call->result.u || !(use->zero_fails || use->makes))
        return;
    believe_success(thread, call);
    if (use->makes)
        make(thread->handles, call);
    else if (use->destroys)
        destroy(thread, call);
    else if (semantics[call->function].effect == EFFECT_MAKE_CURRENT)
        make_current(thread, call);
    else if (call->function == FN_eglReleaseThread)
        release(thread, API_EGL);
    else if (call->function == FN_eglTerminate && display)
        terminate(thread->handles, display, call);
}

bool needs_initialized_display(const Call *call)
{
    switch (call->function) {
    case FN_eglInitialize:
    case FN_eglTerminate:
        return false;
    case FN_eglMakeCurrent:
        return handle_at(call, handle_uses[call->function].context);
    default:
        return true;
    }
}
