/* The life of the layer in a process: settings at load, nothing more until the first GL call, and the summary
 * at the end. */
#pragma once

#include "findings/settings.h"
#include "validators/validator.h"

/* Constant from process_start on, but for a fork. */
typedef struct Process {
    Settings settings;
    bool started;
    unsigned forks; /* from the process that loaded the layer to this one */
    Validator *validator;
    bool tracing;
    bool captures[FUNCTION_COUNT]; /* capture_is_needed */
} Process;

extern __attribute__((visibility("hidden"))) Process process;

/* Prints on stderr. Needs no lock. */
__attribute__((format(printf, 1, 2))) void process_say(const char *format, ...);

/* The callers of these hold the lock. */

/* Does nothing after the first time in a process. */
void process_start(void);

/* Puts a fact of the calling thread into the trace, if there is one. */
void process_record(const Fact *fact);

/* The same, and tells the validator. */
void process_announce(const Fact *fact);
