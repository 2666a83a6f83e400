/* What all the threads of a process share. */
#pragma once

#include "findings/settings.h"
#include "validators/validator.h"

/* Constant from the first GL call on, but for a fork. */
typedef struct Process {
    Settings settings;
    unsigned forks; /* that this process, and those that it descends from, noticed at their first GL call */
    Validator *validator;
    bool tracing;
    bool captures[FUNCTION_COUNT]; /* capture_is_needed */
} Process;

extern __attribute__((visibility("hidden"))) Process process;

/* The callers of these hold the lock. */

/* Puts a fact of the calling thread into the trace, if there is one. A thread that has made no call counts as
 * the first. */
void process_record(const Fact *fact);

/* The same, and tells the validator. */
void process_announce(const Fact *fact);
