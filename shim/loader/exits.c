/* _exit is called in signal handlers, in the child of a vfork, in clones with no thread-local storage, and
 * under seccomp filters. So it takes no lock and allocates nothing. It makes no system call of its own
 * either, except in a process that has used GL and has no `glvet run` to give its summary. */
#include "shim/loader/exits.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "shim/reporting/live_findings.h"
#include "shim/reporting/recorder.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/messages.h"
#include "shim/runtime/modules.h"
#include "shim/state/process.h"
#include "shim/state/threads.h"

static void (*next_exit)(int status);

void exits_prepare(void)
{
    next_exit = (void (*)(int))symbol_after_layer("_exit");
}

static _Noreturn void leave(int status)
{
    if (next_exit)
        next_exit(status);
    for (;;)
        syscall(SYS_exit_group, status);
}

/* A thread that holds the lock here was interrupted by a signal, with the counts half changed. */
static bool may_summarise(void)
{
    return uninherited.started_in == getpid() && pthread_self() && !lock_is_mine();
}

/* Returns the status that --error-exitcode asks for, or 0. */
static int summarise(void)
{
    return live_findings_summarise(threads_glance_at_calls(), validator_requirements(process.validator));
}

static bool hand_over(void)
{
    return live_findings_hand_over(threads_glance_at_calls(), validator_requirements(process.validator));
}

static void record_late_findings(void *unused)
{
    (void)unused;
    lock_acquire();
    live_findings_record_late();
    lock_release();
}

static void look_at_writer(void *unused)
{
    (void)unused;
    lock_acquire();
    recorder_check_writer();
    lock_release();
    say_pending();
}

static __attribute__((destructor)) void unload(void)
{
    if (!uninherited.started_in || !may_summarise())
        return;
    live_findings_await_late();
    guarded(record_late_findings, NULL);
    recorder_await_writer();
    guarded(look_at_writer, NULL);
    /* A crash handler, or Xlib's, may call exit from inside a GL call. `glvet run` names that call. */
    bool is_in_call = this_thread->started && this_thread->under_way->call;
    int status = is_in_call && hand_over() ? 0 : summarise();
    if (status) {
        fflush(NULL);
        leave(status);
    }
}

EXPORT void _exit(int status)
{
    int wanted = uninherited.started_in && !hand_over() && may_summarise() ? summarise() : 0;
    leave(wanted ? wanted : status);
}

EXPORT void _Exit(int status)
{
    _exit(status);
}
