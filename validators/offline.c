#include "validators/offline.h"

#include "api/hash.h"
#include "api/memory.h"
#include "validators/core/core.h"

typedef struct RecordedThread {
    int64_t id;
    ValidatorThread *thread;
    UT_hash_handle hh;
} RecordedThread;

struct Offline {
    Validator *validator;
    RecordedThread *threads;
    RecordedThread *current;
};

static void free_thread(RecordedThread *entry)
{
    validator_thread_destroy(entry->thread);
    free(entry);
}

static void switch_thread(Offline *offline, int64_t id)
{
    /* A thread with no context has no state, and a program may run through any number of them. */
    RecordedThread *entry = offline->current;
    if (entry && !entry->thread->context) {
        HASH_DEL(offline->threads, entry);
        free_thread(entry);
    }
    HASH_FIND(hh, offline->threads, &id, sizeof id, entry);
    if (!entry) {
        entry = allocate(1, sizeof *entry);
        entry->id = id;
        entry->thread = validator_thread_create(offline->validator);
        entry->thread->id = id;
        HASH_ADD(hh, offline->threads, id, sizeof id, entry);
    }
    offline->current = entry;
}

Offline *offline_create(const TargetList *targets, const ValidatorHost *host)
{
    Offline *offline = allocate(1, sizeof *offline);
    offline->validator = validator_create(targets, host);
    switch_thread(offline, 1);
    return offline;
}

void offline_destroy(Offline *offline)
{
    HASH_FREE(offline->threads, free_thread);
    validator_destroy(offline->validator);
    free(offline);
}

void offline_fact(Offline *offline, const Fact *fact)
{
    if (fact->kind == FACT_THREAD)
        switch_thread(offline, fact->thread.id);
    else
        validator_fact(offline->current->thread, fact);
}

/* A host that hears the calls of display lists must also hear those that no rule cares about. */
static bool host_wants_listed(const ValidatorThread *thread, const Call *call)
{
    return thread->validator->host.ran_from_list && thread->context && thread->context->core.compiling &&
           functions[call->function].api == API_GL && call_is_compiled(call);
}

void offline_call(Offline *offline, const Call *call)
{
    ValidatorThread *thread = offline->current->thread;
    Interest interest = thread->interest[call->function];
    if (interest & INTEREST_ROUTINE && !call->error && validator_routine(thread, call))
        return;
    if (!interest && host_wants_listed(thread, call))
        list_append(thread, call);
    if (interest) {
        validator_before(thread, call);
        if (!call->unfinished && (interest & INTEREST_AFTER || call->error))
            validator_after(thread, call);
    } else if (call->error) {
        validator_driver_error(thread, call);
    }
}

Validator *offline_validator(const Offline *offline)
{
    return offline->validator;
}

ValidatorThread *offline_thread(const Offline *offline)
{
    return offline->current->thread;
}
