/* When the layer cannot go on, as when memory runs out, it stops following the program, says so once, and
 * only forwards calls from then on. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

#pragma GCC visibility push(hidden)

extern atomic_bool layer_has_stopped;

/* Before the first allocation. `record` is called once, under the lock, and `tidy` by each thread that leaves
 * a step, without it. Neither may allocate. */
void stopping_prepare(void (*record)(const char *reason), void (*tidy)(void));

/* Runs a step that may allocate or take the lock. Returns false when the layer stopped in the midst of it. */
bool guarded(void (*step)(void *data), void *data);

/* Leaves the guarded step. The reason is null when the layer has stopped already. */
_Noreturn void stop_following(const char *reason);

#pragma GCC visibility pop

static inline bool has_stopped(void)
{
    return layer_has_stopped;
}
