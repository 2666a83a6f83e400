/* glvet check: the live validators, on a trace. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "api/names.h"
#include "tools/check/table.h"
#include "tools/common/input.h"
#include "tools/common/reporting.h"
#include "tools/shaders/check.h"
#include "validators/offline.h"

enum { TARGET, DRIVER_ERRORS };

static const Option options[] = {
    [TARGET] = {"target", "T,...", "whose rules apply: auto (the default), named targets, or all"},
    [DRIVER_ERRORS] = {"driver-errors", "on|off",
                       "report recorded driver errors; the default is as in the live run"},
    REPORTING_OPTIONS,
    {0},
};

typedef struct Checking {
    Reporter *reporter;
    Portability *portability;
} Checking;

static bool admit(void *user, const Call *call, RuleId rule)
{
    return reporter_admit(((Checking *)user)->reporter, call, rule);
}

static void print(void *user, const Finding *finding)
{
    reporter_report(((Checking *)user)->reporter, finding);
}

static void tally(void *user, const Breach *breach)
{
    Checking *checking = user;
    if (!reporter_hides(checking->reporter, breach->call, breach->rule))
        portability_count(checking->portability, breach);
}

static void check_trace(Input *input, Offline *offline, const Checking *checking)
{
    while (input_next(input)) {
        if (input->kind == EVENT_CALL) {
            portability_call(checking->portability, &input->event.call);
            offline_call(offline, &input->event.call);
            if (input->event.call.unfinished)
                reporter_unfinished(checking->reporter, &input->event.call);
        } else {
            reporter_fact(checking->reporter, &input->event.fact);
            portability_fact(checking->portability, &input->event.fact);
            offline_fact(offline, &input->event.fact);
        }
    }
    portability_finish(checking->portability);
}

static void print_table(const Checking *checking, const Validator *validator, const Input *input)
{
    Text ending = {0};
    Text table = {0};
    describe_ending(checking->reporter, input, &ending);
    table_describe(checking->portability, validator, &ending, &table);
    fputs(table.bytes, stdout);
    text_free(&table);
    text_free(&ending);
}

/* The findings of every target would push the table off the screen, or bury the way to it. */
static bool shows_table_alone(const Settings *settings)
{
    TargetList all;
    target_list_parse(&all, "all", NULL);
    return settings->targets.count >= all.count && !settings->repeat && isatty(STDOUT_FILENO) &&
           isatty(STDERR_FILENO);
}

/* Names the first target that is blocked, as an example. */
static void print_way_to_findings(const Checking *checking, const char *path)
{
    const Tally *counts = reporter_tally(checking->reporter);
    if (!counts->distinct[SEVERITY_ERROR] && !counts->distinct[SEVERITY_WARNING] &&
        !counts->distinct[SEVERITY_PERF])
        return;
    Outlook outlook;
    const char *target = NULL;
    for (size_t i = 0; !target && portability_outlook(checking->portability, i, &outlook); i++)
        target = outlook.blockers.count ? outlook.target->name : NULL;
    Text trace = {0};
    text_add_printable(&trace, path, strlen(path));
    printf("\nTo see the findings of one target:  glvet check --target %s %s\n"
           "To see those of every target:       glvet check --target all %s 2>&1 | less\n",
           target ? target : "auto", text_string(&trace), text_string(&trace));
    text_free(&trace);
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    const char *path = options_parse(&check_command, argc, argv, values, 1, 1).words[0];
    Settings settings;
    settings_defaults(&settings);
    settings_from_options(&settings, &check_command, values);

    Input input;
    input_open(&input, path);
    const TraceHeader *header = trace_header(input.reader);
    bool wants_table = settings.targets.count > 1;
    Checking checking = {reporter_create_or_die(&settings, path), portability_create(&settings.targets)};
    ValidatorHost host = {&checking,
                          admit,
                          print,
                          wants_table ? tally : NULL,
                          .check_build = shaders_check,
                          .driver_errors =
                              values[DRIVER_ERRORS] ? settings.driver_errors : header->driver_errors,
                          .enabled = settings.enable.rules};
    Offline *offline = offline_create(&settings.targets, &host);
    bool is_brief = shows_table_alone(&settings);
    if (is_brief)
        reporter_be_brief(checking.reporter);
    check_trace(&input, offline, &checking);

    const Validator *validator = offline_validator(offline);
    reporter_unchecked(checking.reporter, &validator_requirements(validator)->unchecked);
    reporter_summary(checking.reporter, input.calls, wants_table ? NULL : validator_requirements(validator));
    if (!values[TARGET] && header->targets && *header->targets && !name_equals(header->targets, "auto"))
        say("this check was under auto; the live run had --target %s", header->targets);
    if (wants_table && input.has_facts)
        print_table(&checking, validator, &input);
    if (is_brief)
        print_way_to_findings(&checking, path);

    int status = 0;
    if (reporter_tally(checking.reporter)->distinct[SEVERITY_ERROR])
        status = settings.error_exitcode ? settings.error_exitcode : EXIT_FINDINGS;
    if (!input.has_facts && input.calls)
        say("%s has no \"fact\" lines, without which no rule applies: keep them when you filter a trace",
            path);
    if (reporter_failed(checking.reporter) || (!input.has_facts && input.calls))
        status = EXIT_TROUBLE;
    offline_destroy(offline);
    portability_destroy(checking.portability);
    reporter_destroy(checking.reporter);
    input_close(&input);
    return status;
}

const Command check_command = {
    "check",
    "[OPTIONS] TRACE",
    "Check a trace, with no GPU or display.",
    "It prints the findings that a live run would. Under several targets, such as --target all, it also "
    "prints\n"
    "a table of where the calls are legal; on a terminal, --target all prints only that.\n"
    "TRACE may be - for standard input.\n"
    "It exits with 0, with 1 when there are errors, and with 2 when it could not check.",
    options,
    run,
};
