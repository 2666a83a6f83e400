#include "shim/threads.h"

#include <errno.h>
#include <pthread.h>

#include "api/memory.h"
#include "shim/capture/pages.h"
#include "shim/contexts.h"
#include "shim/live_findings.h"
#include "shim/lock.h"
#include "shim/process.h"

static const uint8_t everything[FUNCTION_COUNT] = {[0 ... FUNCTION_COUNT - 1] = INTEREST_BEFORE};
static _Thread_local ThreadUnderWay unwatched;
static Thread unstarted = {.interest = everything};
_Thread_local Thread *this_thread = &unstarted;

static _Atomic(Thread *) threads;
static uint32_t last_id;
static uint64_t calls;
static pthread_key_t end_key;

static void retire(void *data)
{
    Thread *thread = data;
    lock_acquire();
    if (thread->context)
        contexts_make_current(thread, &(Binding){0});
    threads_count_calls(0);
    capture_release(&thread->capture);
    validator_thread_destroy(thread->validator);
    thread->under_way->call = 0;
    thread->id = 0;
    this_thread = &unstarted;
    lock_release();
}

static void end_thread(void *thread)
{
    if (uninherited.started_in && this_thread->started && !lock_is_mine())
        guarded(retire, thread);
}

static Thread *free_record(void)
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
    return thread;
}

static Thread *add_thread(void)
{
    if (!last_id)
        pthread_key_create(&end_key, end_thread);
    Thread *thread = free_record();
    *thread = (Thread){.interest = everything,
                       .id = ++last_id,
                       .errno_location = &errno,
                       .validator = validator_thread_create(process.validator),
                       .place = thread->place,
                       .next = thread->next};
    thread->capture = (Capture){.thread = thread->validator, .record = process_record};
    pthread_setspecific(end_key, thread);
    return thread;
}

Thread *thread_start(void)
{
    pages_start_thread();
    lock_acquire();
    process_start();
    if (this_thread == &unstarted)
        this_thread = add_thread();
    Thread *thread = this_thread;
    UnderWay *under_way = thread->place < UNDER_WAY_THREADS ? live_under_way() : NULL;
    thread->under_way = under_way ? &under_way->threads[thread->place] : &unwatched;
    thread->started = true;
    thread->capture.for_trace = process.tracing;
    if (thread->context)
        contexts_record_inherited(thread);
    lock_release();
    return thread;
}

void thread_choose_path(Thread *thread)
{
    thread->validator_interest = thread->validator->interest;
    thread->inside_begin_end = thread->validator->inside_begin_end;
    thread->settled = thread->context && !thread->adopted;
    bool may_skip = thread->settled && !process.tracing;
    bool asks = thread->context && process.settings.driver_errors && !thread->inside_begin_end;
    thread->interest = may_skip ? thread->validator->interest : everything;
    thread->get_error = asks ? thread->context->driver.get_error : NULL;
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
