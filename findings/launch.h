/* A launch is a process that was given glvet's variables, and all that descends from it. Its processes share
 * their output files, which the next launch starts afresh. */
#pragma once

#include <stdbool.h>

/* Whether a file has changed since this launch began. */
bool launch_has_written(const char *path);

/* Whether a debugger is attached to this process. */
bool is_being_debugged(void);
