#include "tools/common/options.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "api/names.h"
#include "api/text.h"

__attribute__((format(printf, 1, 0))) static void say_list(const char *format, va_list arguments)
{
    Text raw = {0};
    Text safe = {0};
    text_vprintf(&raw, format, arguments);
    text_add_printable(&safe, raw.bytes, raw.length);
    fflush(stdout);
    fprintf(stderr, "glvet: %s\n", text_string(&safe));
    text_free(&raw);
    text_free(&safe);
}

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say_list(format, arguments);
    va_end(arguments);
}

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say_list(format, arguments);
    va_end(arguments);
    exit(EXIT_TROUBLE);
}

void command_print_help(const Command *command, FILE *stream)
{
    fprintf(stream, "usage: glvet %s %s\n\n%s\n", command->name, command->usage,
            command->summary ? command->summary : "For the layer's own use.");
    if (command->description)
        fprintf(stream, "\n%s\n", command->description);
    for (const Option *option = command->options; option && option->name; option++) {
        Text head = {0};
        if (option->letter)
            text_printf(&head, "-%c, ", option->letter);
        text_printf(&head, "--%s %s", option->name, option->value ? option->value : "");
        fprintf(stream, "%s  %-27s %s\n", option == command->options ? "\n" : "", head.bytes, option->help);
        text_free(&head);
    }
}

/* The option that a word such as "--trace=t.jsonl" or "-o" names. */
static const Option *find_option(const Command *command, const char *word)
{
    bool is_long = word[1] == '-';
    const char *name = word + 1 + is_long;
    char *typed = copy_text(name, strcspn(name, "="));
    if (name_equals(typed, "help") || strcmp(word, "-h") == 0) {
        command_print_help(command, stdout);
        exit(EXIT_SUCCESS);
    }
    Nearest nearest = {.typed = typed};
    for (const Option *option = command->options; option && option->name; option++) {
        if (is_long ? name_equals(typed, option->name)
                    : typed[0] && typed[0] == option->letter && !typed[1]) {
            free(typed);
            return option;
        }
        nearest_offer(&nearest, option->name);
    }
    nearest_offer(&nearest, "help");
    die("%s has no option %s%s; the nearest is --%s", command->name, is_long ? "--" : "-", typed,
        nearest.name);
}

static const char *join(const char *earlier, const char *value)
{
    Text list = {0};
    text_printf(&list, "%s,%s", earlier, value);
    return list.bytes;
}

/* Reads the option at argv[*at], and moves on to its last word. */
static void read_option(const Command *command, char **argv, int *at, const char **values)
{
    const Option *option = find_option(command, argv[*at]);
    const char *equals = strchr(argv[*at], '=');
    const char **slot = &values[option - command->options];
    if (!option->value) {
        if (equals)
            die("--%s takes no value", option->name);
        *slot = "";
        return;
    }
    const char *value = equals ? equals + 1 : argv[++*at];
    if (!value || !*value || (!equals && strncmp(value, "--", 2) == 0))
        die("--%s needs a value: --%s %s", option->name, option->name, option->value);
    *slot = *slot && strchr(option->value, ',') ? join(*slot, value) : value;
}

Operands options_parse(const Command *command, int argc, char **argv, const char **values, int least,
                       int most)
{
    for (const Option *option = command->options; option && option->name; option++)
        values[option - command->options] = NULL;
    Operands operands = {.words = argv + 1};
    bool options_ended = false;
    for (int at = 1; at < argc; at++) {
        if (options_ended || argv[at][0] != '-' || !argv[at][1]) {
            operands.words[operands.count++] = argv[at];
            options_ended |= most < 0;
        } else if (strcmp(argv[at], "--") == 0) {
            options_ended = true;
        } else {
            read_option(command, argv, &at, values);
        }
    }
    if (most >= 0 && operands.count > most)
        die("unexpected \"%s\"; usage: glvet %s %s", operands.words[most], command->name, command->usage);
    if (operands.count < least)
        die("%s is missing; usage: glvet %s %s", most < 0 ? "the program" : "an argument", command->name,
            command->usage);
    operands.words[operands.count] = NULL;
    return operands;
}

/* Leaves `*text` where it is when no number stands there. */
static uint64_t read_number(const char **text, uint64_t otherwise)
{
    if (!isdigit((unsigned char)**text))
        return otherwise;
    char *end = NULL;
    errno = 0;
    uint64_t number = strtoull(*text, &end, 10);
    if (errno == 0)
        *text = end;
    return number;
}

uint64_t option_number(const char *option, const char *text)
{
    const char *rest = text;
    uint64_t number = read_number(&rest, 0);
    if (*rest || rest == text)
        die("--%s takes a whole number, not \"%s\"", option, text);
    return number;
}

Range option_range(const char *option, const char *text)
{
    if (!text)
        return (Range){0, UINT64_MAX};
    const char *rest = text;
    Range range = {read_number(&rest, 0), 0};
    range.last = range.first;
    if (*rest == '-') {
        rest++;
        range.last = read_number(&rest, UINT64_MAX);
    }
    if (*rest || rest == text || range.last < range.first)
        die("--%s takes a number or a rising range such as 10-20, not \"%s\"", option, text);
    return range;
}
