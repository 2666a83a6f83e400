/* A launch is a process that was given glvet's variables, and all that descends from it. Its processes share
 * their output files, which the next launch starts afresh. */
#pragma once

#include <stdbool.h>

/* Whether a file has changed since this launch began. */
bool launch_has_written(const char *path);

/* Whether a debugger is attached to this process. */
bool is_being_debugged(void);

/* Whether this process has added a seccomp filter, or shut itself out of /proc, since the first call, which
 * the layer makes as it is loaded. Such a filter is cut to the program's own needs, and any other system call
 * may be fatal. One that the program was started under is meant for programs in general. */
bool has_confined_itself(void);

/* As much of that as can be told without opening a file: see proc_hold_files. */
bool is_known_to_be_confined(void);
