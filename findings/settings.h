/* The layer's settings, which `glvet run` passes on as GLVET_* variables. */
#pragma once

#include "validators/target.h"

/* The strings last as long as the process. Paths are absolute, or null when not set. */
typedef struct Settings {
    TargetList targets;
    const char *target_text;
    const char *trace;
    const char *findings;
    const char *disable;
    const char *suppress;
    const char *write_suppressions;
    bool driver_errors, repeat, backtrace, stop_in_debugger;
    int error_exitcode; /* or 0 */
} Settings;

/* Never fails: a bad setting keeps its default, and adds a line to `complaints`. Prints nothing. */
void settings_from_environment(Settings *settings, Text *complaints);
