/* Command lines and messages, the same for every subcommand. Returned strings are argv's. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "tools/commands.h"

struct Option {
    const char *name;  /* without the dashes */
    const char *value; /* what --help calls its value, or null for a switch */
    const char *help;
    char letter; /* or 0 */
};

typedef struct Operands {
    char **words; /* ends with null */
    int count;
} Operands;

/* Sets values[i] for command->options[i]: its value, "" for a switch, or null when it is absent. A repeated
 * option whose value is a list (its `value` holds a comma) is joined. A `most` of -1 means a program and its
 * arguments, where options end at the first operand. Exits after --help, and with one line after a mistake.
 */
Operands options_parse(const Command *command, int argc, char **argv, const char **values, int least,
                       int most);

/* Each exits with one line that names the option, unless the text is well-formed. A range is "A-B", "A-",
 * "-B" or "A"; a null text is all numbers. */
typedef struct Range {
    uint64_t first, last;
} Range;

uint64_t option_number(const char *option, const char *text);
Range option_range(const char *option, const char *text);

static inline bool range_holds(Range range, uint64_t number)
{
    return number >= range.first && number <= range.last;
}

void command_print_help(const Command *command, FILE *stream);

/* "glvet: text" on stderr, made safe for a terminal. `die` then exits with EXIT_TROUBLE. */
__attribute__((format(printf, 1, 2))) void say(const char *format, ...);
__attribute__((format(printf, 1, 2), noreturn)) void die(const char *format, ...);
