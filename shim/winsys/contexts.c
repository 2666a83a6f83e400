#include "shim/winsys/contexts.h"

#include <stdlib.h>

#include "api/memory.h"
#include "shim/queries/context_facts.h"
#include "shim/state/process.h"
#include "shim/winsys/surfaces.h"

static LiveContext *contexts[SYSTEM_COUNT];
static int64_t last_id, last_share_group;

static LiveContext *find(WindowSystem system, uintptr_t handle)
{
    LiveContext *context = NULL;
    HASH_FIND(hh, contexts[system], &handle, sizeof handle, context);
    return context;
}

static void free_if_unused(LiveContext *context)
{
    if (!context->destroyed || context->current_on)
        return;
    Fact end = {.kind = FACT_CONTEXT_END, .context_end = {context->id}};
    if (context->id && context->forks == process.forks)
        process_announce(&end);
    free(context);
}

uint64_t contexts_mark(void)
{
    static uint64_t last_mark;
    return ++last_mark;
}

void contexts_destroy(WindowSystem system, uintptr_t handle, uint64_t made_before)
{
    LiveContext *context = find(system, handle);
    if (!context || context->made_at > made_before)
        return;
    HASH_DELETE(hh, contexts[system], context);
    context->destroyed = true;
    free_if_unused(context);
}

void contexts_destroy_display(WindowSystem system, uintptr_t display, uint64_t made_before)
{
    LiveContext *context, *next;
    HASH_ITER (hh, contexts[system], context, next)
        if (context->display == display)
            contexts_destroy(system, context->handle, made_before);
}

static LiveContext *add(WindowSystem system, uintptr_t display, uintptr_t handle, int64_t share_group)
{
    LiveContext *context = allocate(1, sizeof *context);
    context->handle = handle;
    context->display = display;
    context->system = system;
    context->made_at = contexts_mark();
    context->share_group = share_group ? share_group : ++last_share_group;
    HASH_ADD(hh, contexts[system], handle, sizeof handle, context);
    return context;
}

void contexts_create(WindowSystem system, uintptr_t display, uintptr_t handle, uintptr_t shared_with)
{
    /* XCloseDisplay frees contexts unseen, and their handles come again. */
    contexts_destroy(system, handle, UINT64_MAX);
    const LiveContext *other = find(system, shared_with);
    add(system, display, handle, other ? other->share_group : 0);
}

static void describe(LiveContext *context, void (*tell)(const Fact *fact))
{
    context->forks = process.forks;
    context_describe(&context->driver, context->binding,
                     (ContextFact){.id = context->id, .share_group = context->share_group}, tell);
}

static void introduce(LiveContext *context)
{
    context->id = ++last_id;
    describe(context, process_announce);
}

static void record_if_inherited(LiveContext *context)
{
    if (context->forks != process.forks)
        describe(context, process_record);
}

static bool is_current(const Thread *thread, const Binding *binding)
{
    const LiveContext *context = thread->context;
    if (!context || !binding->context)
        return !context && !binding->context;
    return context->system == binding->system && context->handle == binding->context &&
           context->binding.draw == binding->draw && context->binding.read == binding->read;
}

void contexts_make_current(Thread *thread, const Binding *binding)
{
    if (is_current(thread, binding))
        return;
    LiveContext *previous = thread->context;
    LiveContext *context = binding->context ? find(binding->system, binding->context) : NULL;
    if (!context && previous && previous->handle == binding->context)
        context = previous; /* destroyed, but alive for as long as it is current */
    if (!context && binding->context)
        context = add(binding->system, binding->display, binding->context, 0);
    thread->context = context;
    thread->driver = thread->capture.driver = context ? &context->driver : NULL;
    if (context) {
        context->current_on++;
        context->binding = *binding;
        if (!context->id)
            introduce(context);
        record_if_inherited(context);
    }
    CurrentFact current = surfaces_make_current(thread);
    current.context = context ? context->id : 0;
    process_announce(&(Fact){.kind = FACT_CURRENT, .current = current});
    if (previous) {
        previous->current_on--;
        free_if_unused(previous);
    }
}

void contexts_record_inherited(Thread *thread)
{
    /* libglvnd drops the child's context at its first GLX or EGL call, so the layer must make none. */
    thread->context->driver.get_proc_address = NULL;
    record_if_inherited(thread->context);
    CurrentFact current = surfaces_record_inherited(thread);
    current.context = thread->context->id;
    process_record(&(Fact){.kind = FACT_CURRENT, .current = current});
}
