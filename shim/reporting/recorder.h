/* The game's end of a trace: puts calls and facts into the ring, for the writer process. It copies what it is
 * given. Its caller lets one thread in at a time, keeps errno, and calls say_pending. */
#pragma once

#include "api/facts.h"

/* At load. */
void recorder_prepare(void);

/* Starts the writer, at the first GL call. A second process gets a file of its own beside `path`. On failure
 * it prints one line and returns false, and the functions below do nothing. */
bool recorder_start(const char *path, const char *targets, bool driver_errors);

/* Before the call is forwarded, with its inputs. `thread` counts from 1. Until it ends, a call can be
 * recorded again, with more of them. */
void recorder_begin(uint32_t thread, const Call *call, bool is_again);

/* After every call, with its result, outputs and error. A call without it is marked as unfinished. */
void recorder_end(uint32_t thread, const Call *call);

/* `before_call` is the number of a call that has begun and not ended, or 0. */
void recorder_fact(uint32_t thread, uint64_t before_call, const Fact *fact);

/* Says so if the writer has died. */
void recorder_check_writer(void);

/* For a process at its exit, without the lock. When it is the last of a container or a sandbox, the kernel is
 * about to kill the writer. */
void recorder_await_writer(void);
