/* What becomes of findings, live and offline: folding, suppression, printing, the findings file and the
 * summary. It has no lock, and its host may let other threads in during `locate` and `write`. It owns what it
 * returns. */
#pragma once

#include "findings/origins.h"
#include "findings/output.h"
#include "findings/settings.h"
#include "findings/tally.h"

typedef struct Reporter Reporter;

/* For the layer and its helper. Offline it is null. */
typedef struct ReporterHost {
    Tally *tally;                  /* where to count, or null */
    bool keep_findings;            /* other processes share the findings file, so it is not emptied */
    int findings_descriptor;       /* or it is open already; else 0 */
    void (*locate)(uint32_t site); /* a site is about to be needed: pass its fact to reporter_fact */
    bool (*write)(Output *output, const Text *text); /* in place of output_write */
} ReporterHost;

/* Borrows the settings. Never fails: a file that cannot be used adds a line to `complaints`, in the form of
 * settings_from_environment, and is done without. */
Reporter *reporter_create(const Settings *settings, const ReporterHost *host, Text *complaints);
void reporter_destroy(Reporter *reporter);

/* From now on it prints no finding, and of the summary only the last lines. It still counts and writes them.
 */
void reporter_be_brief(Reporter *reporter);

/* Takes sites, backtraces and a stop, and ignores other facts. */
void reporter_fact(Reporter *reporter, const Fact *fact);

/* For ValidatorHost, with the reporter as its `user`. Findings are printed on stderr. */
bool reporter_admit(void *user, const Call *call, RuleId rule);
void reporter_report(void *user, const Finding *finding);

/* False when reporter_admit is sure to refuse, and to do so without a call to the host. It counts nothing. */
bool reporter_may_admit(Reporter *reporter, const Call *call, RuleId rule);

/* For the summary: the checks ended before the program did, or the program ended inside a call. */
void reporter_stop(Reporter *reporter, const char *reason);
void reporter_unfinished(Reporter *reporter, const Call *call);

/* For the summary too. */
void reporter_unchecked(Reporter *reporter, const UncheckedBuilds *unchecked);

/* Adds what the summary says of a stop and an unfinished call. */
void reporter_describe_ending(const Reporter *reporter, Text *text);

/* Whether --disable or --suppress hides such a finding. */
bool reporter_hides(Reporter *reporter, const Call *call, RuleId rule);

/* How often the finding has been made so far, with all that fold into it. The count keeps its address. */
const uint64_t *reporter_times(Reporter *reporter, const Call *call, RuleId rule);

Origin reporter_origin(const Reporter *reporter, const Call *call);
const Tally *reporter_tally(const Reporter *reporter);

/* Prints whole lines where findings go. */
void reporter_print(Reporter *reporter, const Text *lines);

/* For another process that prints findings: see output_lend. */
int reporter_lend_messages(const Reporter *reporter);
int reporter_lend_findings_file(const Reporter *reporter);

/* Prints the summary, and allocates nothing. `requirements` may be null. */
void reporter_summary(Reporter *reporter, uint64_t calls, const Requirements *requirements);

/* Whether writing to the findings file or the suppression file has failed, which has then been said. */
bool reporter_failed(const Reporter *reporter);
