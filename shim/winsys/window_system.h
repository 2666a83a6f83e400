/* What the program's GLX and EGL calls do to its contexts and surfaces. Its caller holds the lock, out of
 * which these step to ask. */
#pragma once

#include "shim/state/threads.h"

/* After the call has been recorded. The result of a GetProcAddress becomes an entry point of the layer. */
void window_system_after(Thread *thread, Call *call, DriverFunction destination);

/* Before a GL call on a thread that has no context, as far as the layer has seen. A layer above it, the
 * parent of a fork or OSMesa may have made one current. */
void window_system_find_context(Thread *thread, DriverFunction destination);
