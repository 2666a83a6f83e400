#include "shim/process.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "findings/output.h"
#include "shim/bindings.h"

#include "shim/live_findings.h"
#include "shim/lock.h"
#include "shim/modules.h"
#include "shim/questions.h"
#include "shim/recorder.h"
#include "shim/threads.h"

Process process;

static Text complaints;
static _Atomic pid_t started_in; /* the child of a vfork shares this memory, and is another process */
static _Thread_local bool locked_for_fork;
static void (*next_exit)(int status); /* found at load, since looking takes a lock and needs TLS */

void process_say(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    Output output = {0};
    output_open_stderr(&output);
    output_write(&output, &text);
    output_close(&output);
    text_free(&text);
}

static void read_settings(void)
{
    settings_from_environment(&process.settings, &complaints);
}

/* Another library's constructor may call GL before the layer's has run. */
static void read_settings_once(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_settings);
}

static __attribute__((constructor)) void load(void)
{
    int saved_errno = errno;
    next_exit = (void (*)(int))symbol_after_layer("_exit");
    read_settings_once();
    bindings_repair();
    errno = saved_errno;
}

static void before_fork(void)
{
    locked_for_fork = !lock_is_mine();
    if (locked_for_fork)
        lock_acquire();
}

static void after_fork_in_parent(void)
{
    if (locked_for_fork)
        lock_release();
}

/* The child keeps the shadow state, as it keeps the driver's. If it calls GL, it has findings, call numbers
 * and a trace of its own. */
static void after_fork_in_child(void)
{
    lock_reset();
    if (process.started)
        recorder_forget();
    process.started = process.tracing = false;
    process.forks++;
    threads_restart();
}

void process_start(void)
{
    if (process.started)
        return;
    read_settings_once();
    if (process.validator)
        live_findings_forget();
    else
        pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
    if (complaints.length)
        process_say("%s", text_string(&complaints));
    text_free(&complaints);

    const Settings *settings = &process.settings;
    process.tracing =
        settings->trace && recorder_start(settings->trace, settings->target_text, settings->driver_errors);
    live_findings_start(settings, process.tracing ? process_record : NULL);

    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        process.captures[function] = capture_is_needed(function, process.tracing);

    ValidatorHost host = {.admit = live_admit,
                          .report = live_report,
                          .ask = question_answer,
                          .driver_errors = settings->driver_errors};
    if (!process.validator)
        process.validator = validator_create(&settings->targets, &host);
    process.started = true;
    started_in = getpid();
}

void process_record(const Fact *fact)
{
    if (process.tracing)
        recorder_fact(this_thread->id, fact);
}

void process_announce(const Fact *fact)
{
    process_record(fact);
    validator_fact(this_thread->validator, fact);
}

static bool has_summary(void)
{
    /* A thread that holds the lock here was interrupted by a signal, with the state half changed. */
    return started_in && started_in == getpid() && !lock_is_mine();
}

/* Returns the status that --error-exitcode asks for, or 0. */
static int summarise(void)
{
    lock_acquire();
    int status = live_findings_finish(threads_count_calls(0), validator_requirements(process.validator));
    lock_release();
    return status;
}

static _Noreturn void leave(int status)
{
    if (next_exit)
        next_exit(status);
    for (;;)
        syscall(SYS_exit_group, status);
}

static __attribute__((destructor)) void unload(void)
{
    int status = has_summary() ? summarise() : 0;
    if (status) {
        fflush(NULL);
        leave(status);
    }
}

/* A handler runs with its own signal blocked. It may have interrupted malloc, which the summary needs. */
static bool may_be_in_signal_handler(void)
{
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigismember(&blocked, number) == 1 && sigaction(number, NULL, &action) == 0 &&
            action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN)
            return true;
    }
    return false;
}

EXPORT void _exit(int status)
{
    int wanted = has_summary() && !may_be_in_signal_handler() ? summarise() : 0;
    leave(wanted ? wanted : status);
}

EXPORT void _Exit(int status)
{
    _exit(status);
}
