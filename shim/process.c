#include "shim/process.h"

#include <errno.h>
#include <unistd.h>

#include "findings/launch.h"
#include "findings/ledger.h"
#include "shim/bindings.h"
#include "shim/capture/pages.h"
#include "shim/exits.h"
#include "shim/live_findings.h"
#include "shim/lock.h"
#include "shim/messages.h"
#include "shim/questions.h"
#include "shim/recorder.h"
#include "shim/threads.h"
#include "shim/under_way.h"

Process process;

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
    if (process.settings.ledger) {
        ledger_reach(process.settings.ledger);
        under_way_prepare();
    }
}

static void load_once(void)
{
    stopping_prepare();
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
                          .driver_errors = settings->driver_errors};
    if (!process.validator)
        process.validator = validator_create(&settings->targets, &host);
    uninherited.started_in = getpid();
}

/* A jump out of pthread_once would leave the other threads waiting. */
static void start_once(void)
{
    guarded(start, NULL);
}

void process_start(void)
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

void process_record(const Fact *fact)
{
    if (process.tracing)
        recorder_fact(this_thread->id, this_thread->open_call, fact);
}

void process_announce(const Fact *fact)
{
    process_record(fact);
    validator_fact(this_thread->validator, fact);
}
