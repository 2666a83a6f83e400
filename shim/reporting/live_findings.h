/* Findings in the game's process: call sites, folding, printing and the summary. Its caller keeps errno, and
 * unless a comment says otherwise holds the lock, out of which these step to print or to find source lines.
 */
#pragma once

#include "findings/settings.h"
#include "findings/under_way.h"
#include "validators/validator.h"

/* At the first GL call, without the lock. It borrows the settings. `record` puts a fact into the trace, and
 * is null when there is none. */
void live_findings_start(const Settings *settings, void (*record)(const Fact *fact));

/* The id for Call.site. A new place is recorded as a SiteFact. */
uint32_t live_site(const void *return_address);

/* For ValidatorHost. */
bool live_admit(void *user, const Call *call, RuleId rule);
void live_report(void *user, const Finding *finding);
void live_check_build(ValidatorThread *thread, const Build *build);

/* Findings about shader source come late, from a helper. This puts those so far into the trace. */
void live_findings_record_late(void);

/* Raises SIGTRAP when --break is on and this thread has just had a finding. Call it without the lock, so that
 * the debugger can call GL. */
void live_findings_stop_if_asked(void);

/* At the end of each frame, so that `glvet run` can give the summary of a program that is killed. */
void live_findings_progress(uint64_t calls, const Requirements *requirements);

/* The rest need no lock, and allocate nothing. */

/* In this process's entry of the shared counts, or null. */
UnderWay *live_under_way(void);

/* Waits for the last of the late findings, and counts them. */
void live_findings_await_late(void);

/* Has the summary say that the layer stopped. */
void live_findings_stop(const char *reason);

/* Leaves the summary to `glvet run`, with no system call and no thread-local storage. False when there is no
 * such run. */
bool live_findings_hand_over(uint64_t calls, const Requirements *requirements);

/* Prints the summary, once. Returns the status with which --error-exitcode wants the process to end, or 0. */
int live_findings_summarise(uint64_t calls, const Requirements *requirements);

/* In the child of a fork: forgets the parent's findings, so that live_findings_start can be called again. */
void live_findings_forget(void);
