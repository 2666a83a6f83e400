#include "shim/start.h"

#include <errno.h>
#include <unistd.h>

#include "findings/launch.h"
#include "findings/proc.h"
#include "findings/shared_counts.h"
#include "shim/capture/pages.h"
#include "shim/loader/bindings.h"
#include "shim/loader/exits.h"
#include "shim/questions.h"
#include "shim/reporting/live_findings.h"
#include "shim/reporting/recorder.h"
#include "shim/reporting/under_way.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/messages.h"
#include "shim/state/process.h"
#include "shim/winsys/contexts.h"

static Text complaints;

/* By its first GL call, a program may have changed its folder, its user or its namespaces, or have installed
 * a seccomp filter. */
static void prepare(void *unused)
{
    (void)unused;
    settings_from_environment(&process.settings, &complaints);
    recorder_prepare();
    pages_prepare();
    has_confined_itself();
    if (process.settings.shared_counts) {
        shared_counts_open(process.settings.shared_counts);
        under_way_prepare();
    }
}

static void record_stop(const char *reason)
{
    recorder_fact(this_thread->id, 0, &(Fact){.kind = FACT_STOP, .stop = {reason}});
    live_findings_stop(reason);
}

static void tidy_thread(void)
{
    if (this_thread->driver)
        driver_end_silence(this_thread->driver);
}

static void load_once(void)
{
    stopping_prepare(record_stop, tidy_thread);
    forks_prepare();
    exits_prepare();
    guarded(prepare, NULL);
}

void process_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    int saved_errno = errno;
    pthread_once(&once, load_once);
    errno = saved_errno;
}

static __attribute__((constructor)) void load(void)
{
    process_load();
    bindings_repair_relocated();
}

/* The child of a fork keeps the shadow state, as it keeps the driver's. It has findings, call numbers and a
 * trace of its own. */
static void leave_parent(void)
{
    process.forks++;
    threads_restart();
    live_findings_forget();
}

static void start(void *unused)
{
    (void)unused;
    if (process.validator)
        leave_parent();
    say_lines_later(&complaints);
    text_free(&complaints);

    proc_hold_files();
    pages_start();
    const Settings *settings = &process.settings;
    process.tracing =
        settings->trace && recorder_start(settings->trace, settings->target_text, settings->driver_errors);
    live_findings_start(settings, process.tracing ? process_record : NULL);

    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        process.captures[function] = capture_is_needed(function, process.tracing);

    ValidatorHost host = {.admit = live_admit,
                          .report = live_report,
                          .ask = question_answer,
                          .check_build = live_check_build,
                          .driver_errors = settings->driver_errors,
                          .enabled = settings->enable.rules};
    if (!process.validator)
        process.validator = validator_create(&settings->targets, &host);
    uninherited.started_in = getpid();
}

/* A jump out of pthread_once would leave the other threads waiting. */
static void start_once(void)
{
    guarded(start, NULL);
}

static void process_start(void)
{
    if (uninherited.started_in)
        return;
    if (lock_holders > 1)
        stop_following("the process was forked while another of its threads was in a GL call");
    lock_step_out();
    pthread_once(&uninherited.start, start_once);
    under_way_list_modules();
    lock_step_in();
}

static void retire(void *data)
{
    Thread *thread = data;
    lock_acquire();
    if (thread->context)
        contexts_make_current(thread, &(Binding){0});
    capture_release(&thread->capture);
    validator_thread_destroy(thread->validator);
    threads_remove();
    lock_release();
}

static void end_thread(void *thread)
{
    if (uninherited.started_in && this_thread->started && !lock_is_mine())
        guarded(retire, thread);
}

static void add_thread(void)
{
    static pthread_key_t end_key;
    Thread *thread = threads_add(validator_thread_create(process.validator));
    thread->validator->id = thread->id;
    thread->capture = (Capture){.thread = thread->validator, .record = process_record};
    if (thread->id == 1)
        pthread_key_create(&end_key, end_thread);
    pthread_setspecific(end_key, thread);
}

Thread *thread_start(void)
{
    static _Thread_local ThreadUnderWay unwatched;
    lock_acquire();
    process_start();
    lock_step_out();
    pages_start_thread();
    lock_step_in();
    if (!this_thread->id)
        add_thread();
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
