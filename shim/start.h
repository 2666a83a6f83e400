/* The life of the layer in a process and in a thread: settings at load, and nothing more until the first GL
 * call. */
#pragma once

#include "shim/state/threads.h"

/* What the constructor does, for when another library's calls GL before it. */
void process_load(void);

/* Makes the calling thread's record, and starts the layer, as far as either is needed. Takes the lock. */
Thread *thread_start(void);
