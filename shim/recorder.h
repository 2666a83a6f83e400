/* The game's end of a trace: puts calls and facts into the ring, for the writer process. It copies what it is
 * given. Its caller lets one thread in at a time. */
#pragma once

#include "api/facts.h"

/* Starts the writer, at the first GL call. A second process gets a file of its own beside `path`. On failure
 * it prints one line and returns false, and the functions below do nothing. */
bool recorder_start(const char *path, const char *targets, bool driver_errors);

/* Before the call is forwarded, with its inputs. `thread` counts from 1. */
void recorder_begin(uint32_t thread, const Call *call);

/* After every call, with its result, outputs and error. A call without it is marked as unfinished. */
void recorder_end(uint32_t thread, const Call *call);

void recorder_fact(uint32_t thread, const Fact *fact);

/* In the child of a fork: lets go of the parent's trace, so that recorder_start can be called again. */
void recorder_forget(void);
