/* The files of a run. The first process that uses GL writes the path that was asked for, and each other one a
 * file beside it: t.jsonl.zst, then t.PID.jsonl.zst. A run is a process and its descendants. */
#pragma once

#include "api/text.h"

/* Takes the file that is open on `descriptor`, or else closes it and makes one beside it. Returns the
 * descriptor of an empty, locked file, or -1 with errno set. Either way `claimed` gets the path. */
int trace_claim(int descriptor, const char *path, const char *run, int pid, Text *claimed);

/* Waits until each trace of the run is complete, calls `found` (which may be null) with its path, and returns
 * how many there are. */
int trace_wait_for_run(const char *path, const char *run, void (*found)(const char *path));
