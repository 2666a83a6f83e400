/* The game's end of `glvet shaders`, which is started at the first compile: see findings/shader_queue.h. */
#pragma once

#include "findings/reporter.h"

/* The caller of these two holds the shim's lock. */

/* Steps out of the lock to send the job, and never waits for the helper. A job that cannot be sent stays in
 * the tally as not checked. */
void shader_helper_send(const Text *job, const Settings *settings, const Reporter *reporter, Tally *tally);

/* Passes on the findings that the helper has printed since the last call. */
void shader_helper_relay(void (*record)(const Fact *fact));

/* Before the summary: waits for as long as the helper gets on with its jobs, and takes its counts. It needs
 * no lock, and allocates nothing. */
void shader_helper_finish(Tally *tally);

/* In the child of a fork, which gets a helper of its own. */
void shader_helper_forget(void);
