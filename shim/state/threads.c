#include "shim/state/threads.h"

#include <errno.h>

#include "api/memory.h"
#include "shim/state/process.h"

static const uint8_t everything[FUNCTION_COUNT] = {[0 ... FUNCTION_COUNT - 1] = INTEREST_BEFORE};
static Thread unstarted = {.interest = everything};
_Thread_local Thread *this_thread = &unstarted;

static _Atomic(Thread *) threads;
static uint32_t last_id;
static uint64_t calls;

Thread *threads_add(ValidatorThread *validator)
{
    Thread *thread = threads;
    while (thread && thread->id)
        thread = thread->next;
    if (!thread) {
        thread = allocate(1, sizeof *thread);
        thread->next = threads;
        thread->place = thread->next ? thread->next->place + 1 : 0;
        threads = thread;
    }
    *thread = (Thread){.interest = everything,
                       .id = ++last_id,
                       .errno_location = &errno,
                       .validator = validator,
                       .place = thread->place,
                       .next = thread->next};
    return this_thread = thread;
}

void threads_remove(void)
{
    threads_count_calls(0);
    this_thread->under_way->call = 0;
    this_thread->id = 0;
    this_thread = &unstarted;
}

void thread_choose_path(Thread *thread)
{
    thread->validator_interest = thread->validator->interest;
    thread->inside_begin_end = thread->validator->inside_begin_end;
    thread->settled = thread->context && !thread->adopted;
    bool may_skip = thread->settled && !process.tracing;
    bool asks = thread->context && process.settings.driver_errors && !thread->inside_begin_end;
    thread->interest = may_skip ? thread->validator->interest : everything;
    thread->get_error = asks ? thread->driver->get_error : NULL;
}

uint64_t threads_count_calls(unsigned more)
{
    for (Thread *thread = threads; thread; thread = thread->next) {
        size_t skipped = atomic_load_explicit(&thread->skipped, memory_order_relaxed);
        calls += skipped - thread->skipped_and_counted;
        thread->skipped_and_counted = skipped;
    }
    return calls += more;
}

__attribute__((no_sanitize_thread)) uint64_t threads_glance_at_calls(void)
{
    uint64_t count = calls;
    for (const Thread *thread = threads; thread; thread = thread->next)
        count += thread->skipped - thread->skipped_and_counted;
    return count;
}

void threads_restart(void)
{
    threads_count_calls(0);
    calls = 0;
    for (Thread *thread = threads; thread; thread = thread->next) {
        thread->started = thread->settled = false;
        thread->interest = everything;
    }
}
