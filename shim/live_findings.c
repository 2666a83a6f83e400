#include "shim/live_findings.h"

#include <errno.h>
#include <execinfo.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "findings/launch.h"
#include "findings/ledger.h"
#include "findings/reporter.h"
#include "shim/sites.h"
#include "shim/source_lines.h"

enum { MOST_FRAMES = 64 };

static struct {
    const Settings *settings;
    void (*record)(const Fact *fact);
    Reporter *reporter;
    LedgerEntry *entry; /* null outside `glvet run` */
    bool has_summarised;
} live;

static _Thread_local bool should_stop __attribute__((tls_model("initial-exec")));

static void locate(uint32_t id)
{
    const SiteFact *site = site_fact(id);
    if (!site)
        return;
    int saved = errno;
    Fact fact = {.kind = FACT_SITE, .site = *(const SiteFact *)source_lines_find(site).items};
    fact.site.id = id;
    reporter_fact(live.reporter, &fact);
    errno = saved;
}

void live_findings_start(const Settings *settings, void (*record)(const Fact *fact))
{
    live.settings = settings;
    live.record = record;
    live.entry = settings->ledger ? ledger_join(settings->ledger) : NULL;
    ReporterHost host = {
        .tally = live.entry ? &live.entry->tally : NULL,
        .keep_findings = settings->ledger || (settings->findings && launch_has_written(settings->findings)),
        .locate = locate,
    };
    Text complaints = {0};
    live.reporter = reporter_create(settings, &host, &complaints);
    reporter_print(live.reporter, &complaints);
    text_free(&complaints);
    /* Its first use loads the unwinder, which in the midst of a game could wait on another thread's dlopen.
     */
    if (settings->backtrace)
        backtrace((void *[1]){0}, 1);
}

uint32_t live_site(const void *return_address)
{
    bool is_new = false;
    uint32_t id = site_of_address(return_address, &is_new);
    if (is_new && live.record)
        live.record(&(Fact){.kind = FACT_SITE, .site = *site_fact(id)});
    return id;
}

void live_sites_unloaded(void)
{
    sites_unloaded();
}

bool live_admit(void *user, const Call *call, RuleId rule)
{
    (void)user;
    return reporter_admit(live.reporter, call, rule);
}

/* Fills `frames` from the call site up to main, leaving out the layer's own, and returns how many. */
static size_t walk_stack(const SiteFact *site, SiteFact *frames)
{
    void *addresses[MOST_FRAMES];
    int depth = backtrace(addresses, MOST_FRAMES);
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

static void prepare_to_stop(void)
{
    should_stop = true;
    if (is_being_debugged())
        return;
    Text advice = {0};
    text_add(&advice, "glvet: --break raises SIGTRAP, but no debugger is attached; "
                      "try glvet run --break -- gdb --args PROGRAM\n");
    reporter_print(live.reporter, &advice);
    text_free(&advice);
}

void live_report(void *user, const Finding *finding)
{
    (void)user;
    int saved = errno;
    const Rule *rule = &rules[finding->rule];
    const SiteFact *site = site_fact(finding->call->site);
    if (live.settings->backtrace && site)
        take_backtrace(site);
    reporter_report(live.reporter, finding);
    FindingFact fact = {(int64_t)finding->call->n, severity_names[rule->severity], rule->id,
                        finding->message};
    if (live.record)
        live.record(&(Fact){.kind = FACT_FINDING, .finding = fact});
    if (live.settings->stop_in_debugger && rule->severity != SEVERITY_PERF)
        prepare_to_stop();
    errno = saved;
}

void live_findings_stop_if_asked(void)
{
    if (!should_stop)
        return;
    should_stop = false;
    raise(SIGTRAP);
}

void live_findings_progress(uint64_t calls, const Requirements *requirements)
{
    if (live.entry)
        tally_progress(&live.entry->tally, calls, requirements);
}

int live_findings_finish(uint64_t calls, const Requirements *requirements)
{
    if (!live.reporter)
        return 0;
    if (!live.has_summarised)
        reporter_summary(live.reporter, calls, requirements);
    live.has_summarised = true;
    /* `glvet run` sets its own status, and a launcher sees the one that the game chose. */
    if (live.entry) {
        live.entry->has_summarised = true;
        return 0;
    }
    return reporter_tally(live.reporter)->distinct[SEVERITY_ERROR] ? live.settings->error_exitcode : 0;
}

void live_findings_forget(void)
{
    if (live.reporter)
        reporter_destroy(live.reporter);
    if (live.entry)
        ledger_leave(live.entry);
    memset(&live, 0, sizeof live);
    source_lines_forget();
    sites_forget();
}
