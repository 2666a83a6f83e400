#include "tools/common/reporting.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void die_of_complaints(const Text *complaints)
{
    if (!complaints->length)
        return;
    fputs(complaints->bytes, stderr);
    exit(EXIT_TROUBLE);
}

void settings_from_options(Settings *settings, const Command *command, const char **values)
{
    Text complaints = {0};
    for (size_t i = 0; command->options[i].name; i++) {
        if (values[i] && setting_exists(command->options[i].name))
            settings_set(settings, command->options[i].name, values[i], &complaints);
        die_of_complaints(&complaints);
    }
}

void describe_ending(const Reporter *reporter, const Input *input, Text *text)
{
    reporter_describe_ending(reporter, text);
    if (trace_message(input->reader))
        text_printf(text, "%s%s", text->length ? "; " : "", trace_message(input->reader));
}

bool is_same_path(const char *first, const char *second)
{
    struct stat one;
    struct stat other;
    if (!first || !second)
        return false;
    if (stat(first, &one) != 0 || stat(second, &other) != 0)
        return strcmp(first, second) == 0;
    return S_ISREG(one.st_mode) && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

int why_unwritable(const char *path)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    /* Opening and closing a pipe would tell its reader that it has ended. */
    if (exists && S_ISFIFO(status.st_mode))
        return 0;
    int file = open(path, O_WRONLY | O_CREAT | O_NOCTTY, 0666);
    if (file < 0)
        return errno;
    close(file);
    char *created = exists ? NULL : realpath(path, NULL);
    if (created)
        unlink(created);
    free(created);
    return 0;
}

Reporter *reporter_create_or_die(const Settings *settings, const char *trace)
{
    const char *const others[] = {trace, settings->suppress, settings->write_suppressions};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (is_same_path(settings->findings, others[i]))
            die("the findings would overwrite %s; give them a file of their own", others[i]);
    if (is_same_path(trace, settings->suppress) || is_same_path(trace, settings->write_suppressions))
        die("%s cannot be both the trace and the suppression file", trace);
    Text complaints = {0};
    Reporter *reporter = reporter_create(settings, NULL, &complaints);
    die_of_complaints(&complaints);
    return reporter;
}
