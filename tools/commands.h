/* The subcommands of glvet. Each gets its own name as argv[0], and returns the exit status. */
#pragma once

#include <stddef.h>

enum { EXIT_FINDINGS = 1, EXIT_TROUBLE = 2 };

typedef struct Option Option;

typedef struct Command {
    const char *name;
    const char *usage;       /* what follows the name */
    const char *summary;     /* one line; null hides the command */
    const char *description; /* further paragraphs for --help, or null */
    const Option *options;   /* ends with an empty row */
    int (*run)(int argc, char **argv);
} Command;

extern const Command run_command, check_command, replay_command, why_command, state_command, state_command,
    repro_command, trim_command, report_command, dump_command, stats_command, diff_command, rules_command,
    explain_command;

/* Started by the layer, not by people. */
extern const Command writer_command, symbols_command, shaders_command;

/* Run by the build. */
extern const Command manual_command;

extern const Command *const commands[];
extern const size_t command_count;
