/* The files of a run. The first process that uses GL writes the path that was asked for, and each other one a
 * file beside it: t.jsonl.zst, then t.PID.jsonl.zst. A run is a process and its descendants. */
#pragma once

#include "api/text.h"

/* Takes the file that is open on `descriptor`, or else closes it and makes one beside it. Returns the
 * descriptor of an empty, locked file, or -1 with errno set. Either way `claimed` gets the path. */
int trace_claim(int descriptor, const char *path, const char *run, int pid, Text *claimed);

typedef struct RunTrace {
    char *path;
    char *program; /* the command line */
    int pid;
} RunTrace;

typedef struct RunTraces {
    RunTrace *items;
    size_t count, capacity;
} RunTraces;

/* The traces of a run, given the path of any of them, in the order of their names but for that one, which is
 * first if it is of the run. Free them with run_traces_free. */
RunTraces run_traces_find(const char *path, const char *run);
void run_traces_free(RunTraces *traces);

/* Waits until each is complete. */
void run_traces_await(const RunTraces *traces);

/* Moves the first aside, to a name with its process's id, and gives its path to another, which becomes the
 * first. After a failure it returns false with errno set, and each trace is at the path that `traces` gives.
 */
bool run_traces_promote(RunTraces *traces, size_t index);
