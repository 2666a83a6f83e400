/* The life of the layer in a process: settings at load, and nothing more until the first GL call. */
#pragma once

#include "findings/settings.h"
#include "validators/validator.h"

/* Constant from process_start on, but for a fork. */
typedef struct Process {
    Settings settings;
    unsigned forks; /* that this process, and those that it descends from, noticed at their first GL call */
    Validator *validator;
    bool tracing;
    bool captures[FUNCTION_COUNT]; /* capture_is_needed */
} Process;

extern __attribute__((visibility("hidden"))) Process process;

/* What the constructor does, for when another library's calls GL before it. */
void process_load(void);

/* The callers of these hold the lock. */

/* Steps out to start the layer, the first time in a process. */
void process_start(void);

/* Puts a fact of the calling thread into the trace, if there is one. */
void process_record(const Fact *fact);

/* The same, and tells the validator. */
void process_announce(const Fact *fact);
