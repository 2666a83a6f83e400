#include "shim/reporting/live_findings.h"

#include <errno.h>
#include <execinfo.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/memory.h"
#include "findings/launch.h"
#include "findings/reporter.h"
#include "findings/shader_queue.h"
#include "findings/shared_counts.h"
#include "shim/reporting/shader_helper.h"
#include "shim/reporting/sites.h"
#include "shim/reporting/source_lines.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/messages.h"

enum { MOST_FRAMES = 64 };

static struct {
    const Settings *settings;
    void (*record)(const Fact *fact);
    Reporter *reporter;
    ProcessCounts *entry; /* null outside `glvet run` */
    Tally *tally;         /* the entry's, or the one below */
    Tally own_tally;
    pid_t started_in;
    atomic_bool has_summarised;
} live;

static _Thread_local bool should_stop __attribute__((tls_model("initial-exec")));

static void locate(uint32_t id)
{
    const SiteFact *site = site_fact(id);
    if (!site)
        return;
    Fact fact = {.kind = FACT_SITE, .site = *(const SiteFact *)source_lines_find(site).items};
    fact.site.id = id;
    /* Another thread may have got there meanwhile, and be using what it found. */
    if (!reporter_origin(live.reporter, &(Call){.site = id}).site)
        reporter_fact(live.reporter, &fact);
}

static bool write_outside_lock(Output *output, const Text *text)
{
    if (!lock_is_held())
        return output_write(output, text);
    Output copy = *output;
    lock_step_out();
    bool is_written = output_write(&copy, text);
    int cause = errno;
    lock_step_in();
    if (output->is_open)
        *output = copy;
    errno = cause;
    return is_written;
}

void live_findings_start(const Settings *settings, void (*record)(const Fact *fact))
{
    live.settings = settings;
    live.record = record;
    live.entry = settings->shared_counts ? shared_counts_join(settings->shared_counts) : NULL;
    live.tally = live.entry ? &live.entry->tally : &live.own_tally;
    ReporterHost host = {
        .tally = live.tally,
        .keep_findings =
            settings->shared_counts || (settings->findings && launch_has_written(settings->findings)),
        .locate = locate,
        .write = write_outside_lock,
    };
    Text complaints = {0};
    live.reporter = reporter_create(settings, &host, &complaints);
    live.started_in = getpid();
    say_lines_later(&complaints);
    text_free(&complaints);
}

uint32_t live_site(const void *return_address)
{
    bool is_new = false;
    uint32_t id = site_of_address(return_address, &is_new);
    if (is_new && live.record)
        live.record(&(Fact){.kind = FACT_SITE, .site = *site_fact(id)});
    return id;
}

/* Whether a first finding is suppressed can depend on its source line. To find that takes a wait, which is
 * not possible in the midst of a rule, so the finding is worded and live_report decides. */
bool live_admit(void *user, const Call *call, RuleId rule)
{
    (void)user;
    return reporter_may_admit(live.reporter, call, rule) || reporter_admit(live.reporter, call, rule);
}

/* Fills `frames` from the call site up to main, leaving out the layer's own, and returns how many. */
static size_t walk_stack(const SiteFact *site, SiteFact *frames)
{
    void *addresses[MOST_FRAMES];
    lock_step_out();
    int depth = backtrace(addresses, MOST_FRAMES);
    lock_step_in();
    size_t count = 0;
    for (int i = 0; i < depth; i++) {
        SiteFact place = site_describe(addresses[i]);
        if (!count && (place.offset != site->offset || place.module != site->module))
            continue;
        List found = source_lines_find(&place);
        for (size_t j = 0; j < found.count && count < MOST_FRAMES; j++)
            frames[count++] = ((const SiteFact *)found.items)[j];
        if (count && strcmp(frames[count - 1].function, "main") == 0)
            break;
    }
    return count;
}

static void take_backtrace(const SiteFact *site)
{
    SiteFact *frames = allocate(MOST_FRAMES, sizeof *frames);
    Fact fact = {.kind = FACT_BACKTRACE, .backtrace.frames = {frames, walk_stack(site, frames)}};
    reporter_fact(live.reporter, &fact);
    if (live.record)
        live.record(&fact);
    free(frames);
}

void live_report(void *user, const Finding *finding)
{
    (void)user;
    if (!reporter_admit(live.reporter, finding->call, finding->rule))
        return;
    const Rule *rule = &rules[finding->rule];
    const SiteFact *site = site_fact(finding->call->site);
    if (live.settings->backtrace && site)
        take_backtrace(site);
    reporter_report(live.reporter, finding);
    FindingFact fact = {(int64_t)finding->call->n, severity_names[rule->severity], rule->id,
                        finding->message};
    if (live.record)
        live.record(&(Fact){.kind = FACT_FINDING, .finding = fact});
    should_stop |= live.settings->stop_in_debugger && rule->severity != SEVERITY_PERF;
}

void live_check_build(ValidatorThread *thread, const Build *build)
{
    (void)thread;
    const SiteFact *site = site_fact(build->call->site);
    Text job = {0};
    job_begin(&job, build);
    SiteFact *frames = live.settings->backtrace && site ? allocate(MOST_FRAMES, sizeof *frames) : NULL;
    size_t depth = frames ? walk_stack(site, frames) : 0;
    job_end(&job, depth ? frames : site, depth ? depth : site != NULL);
    free(frames);
    shader_helper_send(&job, live.settings, live.reporter, live.tally);
    text_free(&job);
    live_findings_record_late();
}

void live_findings_record_late(void)
{
    if (live.record)
        shader_helper_relay(live.record);
}

void live_findings_await_late(void)
{
    shader_helper_finish(live.tally);
}

void live_findings_stop_if_asked(void)
{
    if (!should_stop)
        return;
    should_stop = false;
    if (!is_being_debugged())
        say_now("--break raises SIGTRAP, but no debugger is attached; try glvet run --break -- gdb --args "
                "PROGRAM");
    raise(SIGTRAP);
}

void live_findings_progress(uint64_t calls, const Requirements *requirements)
{
    live_findings_record_late();
    if (live.entry) {
        tally_progress(&live.entry->tally, calls, requirements);
        live.entry->has_left = false;
    }
}

UnderWay *live_under_way(void)
{
    return uninherited.started_in && live.entry ? &live.entry->under_way : NULL;
}

void live_findings_stop(const char *reason)
{
    if (live.started_in == getpid())
        reporter_stop(live.reporter, reason);
}

bool live_findings_hand_over(uint64_t calls, const Requirements *requirements)
{
    if (live.entry) {
        tally_progress(&live.entry->tally, calls, requirements);
        live.entry->has_left = true;
    }
    return live.entry;
}

int live_findings_summarise(uint64_t calls, const Requirements *requirements)
{
    live_findings_await_late();
    if (!atomic_exchange(&live.has_summarised, true))
        reporter_summary(live.reporter, calls, requirements);
    /* `glvet run` sets its own status, and a launcher sees the one that the game chose. */
    if (live.entry) {
        live.entry->has_summarised = true;
        return 0;
    }
    return live.tally->distinct[SEVERITY_ERROR] ? live.settings->error_exitcode : 0;
}

void live_findings_forget(void)
{
    if (live.reporter)
        reporter_destroy(live.reporter);
    if (live.entry)
        shared_counts_leave(live.entry);
    memset(&live, 0, sizeof live);
    shader_helper_forget();
    source_lines_forget();
    sites_forget();
}
