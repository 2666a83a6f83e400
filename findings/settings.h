/* The layer's settings, which `glvet run` passes on as GLVET_* variables. */
#pragma once

#include "validators/rules.h"
#include "validators/target.h"

typedef struct RuleList {
    const char *text; /* as it was typed, or null */
    RuleSet rules;    /* those of it that are spelt right */
} RuleList;

/* The strings last as long as the process. Paths are absolute, or null when not set. */
typedef struct Settings {
    TargetList targets;
    const char *target_text;
    const char *trace;
    const char *findings;
    RuleList enable, disable;
    const char *suppress;
    const char *write_suppressions;
    const char *shared_counts; /* set by `glvet run`: see shared_counts.h */
    bool driver_errors, repeat, backtrace, stop_in_debugger;
    int error_exitcode; /* or 0 */
} Settings;

void settings_defaults(Settings *settings);

/* Never fails: a bad setting keeps its default, and adds a line to `complaints`, with "glvet: " before it and
 * a newline after it. Prints nothing. */
void settings_from_environment(Settings *settings, Text *complaints);

/* Whether an option, such as "driver-errors", is a setting. */
bool setting_exists(const char *option);

/* Sets it as the command line does. A bad value changes nothing, and adds a line to `complaints`. */
void settings_set(Settings *settings, const char *option, const char *value, Text *complaints);

/* Takes a setting's variable out of the environment, in whatever letter case it is there. */
void setting_unset_variable(const char *option);

/* Puts the settings that differ from the defaults into the environment, and takes the others out. */
void settings_export(const Settings *settings);
