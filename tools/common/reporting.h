/* The options about findings, for every subcommand that makes findings. */
#pragma once

#include "findings/reporter.h"
#include "tools/common/input.h"
#include "tools/common/options.h"

/* Rows for a table of options. */
// clang-format off
#define OPTION_FINDINGS {"findings", "FILE", "write the findings as JSON Lines"}
#define OPTION_REPEAT {"repeat", NULL, "print every occurrence, not one for each rule and call site"}
#define OPTION_ERROR_EXITCODE {"error-exitcode", "N", "exit with N when there were errors"}
#define OPTION_ENABLE {"enable", "RULE,...", "also report these rules that are off by default"}
#define OPTION_DISABLE {"disable", "RULE,...", "do not report these rules"}
#define OPTION_SUPPRESS {"suppress", "FILE", "do not report the findings that FILE lists"}
#define OPTION_WRITE_SUPPRESSIONS {"write-suppressions", "FILE", "add each finding to FILE, for --suppress"}
// clang-format on

#define REPORTING_OPTIONS                                                                                    \
    OPTION_FINDINGS, OPTION_REPEAT, OPTION_ERROR_EXITCODE, OPTION_ENABLE, OPTION_DISABLE, OPTION_SUPPRESS,   \
        OPTION_WRITE_SUPPRESSIONS

/* Sets each setting that options_parse found, "target" and "driver-errors" included, and leaves the others
 * as they are: begin with settings_defaults. Exits with one line after a mistake. */
void settings_from_options(Settings *settings, const Command *command, const char **values);

/* Like reporter_create, but exits with one line when a file cannot be used, or would overwrite `trace`, which
 * may be null. */
Reporter *reporter_create_or_die(const Settings *settings, const char *trace);

/* At the end of a trace: why it is not a whole run, or nothing. */
void describe_ending(const Reporter *reporter, const Input *input, Text *text);

/* Exits after printing the complaints, if there are any. */
void die_of_complaints(const Text *complaints);

/* Whether two paths, which may be null, name one regular file, existing or not. */
bool is_same_path(const char *first, const char *second);

/* 0, or the errno value with which writing a file would fail. It leaves the file as it is, or absent. */
int why_unwritable(const char *path);
