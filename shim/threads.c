#include "shim/threads.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <utlist.h>

#include "api/memory.h"
#include "shim/contexts.h"
#include "shim/lock.h"
#include "shim/process.h"

static const uint8_t everything[FUNCTION_COUNT] = {[0 ... FUNCTION_COUNT - 1] = INTEREST_BEFORE};
static Thread unstarted = {.interest = everything};
_Thread_local Thread *this_thread = &unstarted;

static Thread *threads;
static uint32_t last_id;
static uint64_t calls;
static pthread_key_t end_key;

static void end_thread(void *unused)
{
    (void)unused;
    Thread *thread = this_thread;
    if (!thread->started || lock_is_mine())
        return;
    lock_acquire();
    if (thread->context)
        contexts_make_current(thread, &(Binding){0});
    threads_count_calls(0);
    LL_DELETE(threads, thread);
    capture_release(&thread->capture);
    validator_thread_destroy(thread->validator);
    this_thread = &unstarted;
    lock_release();
    free(thread);
}

static void create_end_key(void)
{
    pthread_key_create(&end_key, end_thread);
}

static DriverFunction function_for_capture(FunctionId function)
{
    return this_thread->context ? driver_function(&this_thread->context->driver, function) : NULL;
}

static Thread *add_thread(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_end_key);
    Thread *thread = allocate(1, sizeof *thread);
    *thread = (Thread){.interest = everything, .id = ++last_id, .errno_location = &errno};
    thread->validator = validator_thread_create(process.validator);
    thread->capture =
        (Capture){.thread = thread->validator, .record = process_record, .driver = function_for_capture};
    pthread_setspecific(end_key, thread);
    LL_PREPEND(threads, thread);
    return thread;
}

Thread *thread_start(void)
{
    lock_acquire();
    process_start();
    if (this_thread == &unstarted)
        this_thread = add_thread();
    Thread *thread = this_thread;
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

void threads_restart(void)
{
    threads_count_calls(0);
    calls = 0;
    this_thread->started = this_thread->settled = false;
    this_thread->interest = everything;
}
