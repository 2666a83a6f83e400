/* The files of a run. The first process that uses GL writes the path that was asked for, and each other one a
 * file beside it: t.jsonl.zst, then t.PID.jsonl.zst. A run is a process and its descendants, which share the
 * value of GLVET_RUN. */
#pragma once

#include "api/text.h"

/* Takes the file open on `descriptor` for process `pid`, or else makes one beside it. Returns the descriptor
 * of an empty, locked file, and adds its path to `claimed`. On failure returns -1 with errno set. */
int trace_claim(int descriptor, const char *path, const char *run, long pid, Text *claimed);

/* Waits until each trace of the run is complete, calls `found` (which may be null) with its path, and returns
 * how many there are. */
int trace_wait_for_run(const char *path, const char *run, void (*found)(const char *path));
