/* glvet run: checks the settings, runs a program under the layer, and sums up. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <cJSON.h>

#include "findings/launch.h"
#include "tools/common/reporting.h"
#include "tools/run/counts_file.h"
#include "tools/run/crash_site.h"
#include "tools/run/preload.h"
#include "tools/run/program.h"
#include "tools/run/supervise.h"
#include "tools/run/traces.h"

enum { EXIT_SIGNALLED = 128 };

static const Option options[] = {
    {"target", "T,...", "whose rules apply; default auto, the live context"},
    {"trace", "FILE", "write a trace; a name that ends in .zst is compressed"},
    {"driver-errors", "on|off", "also report driver errors that no rule predicted; default on"},
    {"backtrace", NULL, "show the stack of each finding"},
    {"break", NULL, "stop in the debugger at each error and warning"},
    REPORTING_OPTIONS,
    {0},
};

/* An option takes the place of its variable, even of one that is wrong. */
static void read_settings(Settings *settings, const char **values)
{
    for (size_t i = 0; options[i].name; i++)
        if (values[i])
            setting_unset_variable(options[i].name);
    Text complaints = {0};
    settings_from_environment(settings, &complaints);
    die_of_complaints(&complaints);
    settings_from_options(settings, &run_command, values);
    settings->shared_counts = NULL;
}

/* Returns a reporter, which has emptied the findings file. That comes last, when nothing else can fail. */
static Reporter *prepare_files(const Settings *settings, const char *program)
{
    if (is_same_path(settings->trace, program) || is_same_path(settings->findings, program))
        die("%s is the program, and would be overwritten", program);
    /* An existing trace stays until the layer replaces it, at the program's first GL call. */
    int cause = settings->trace ? why_unwritable(settings->trace) : 0;
    if (cause)
        die("cannot write the trace to %s: %s", settings->trace, strerror(cause));
    return reporter_create_or_die(settings, settings->trace);
}

/* Tells this run's traces from those of earlier ones. */
static void name_run(Text *name)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    text_printf(name, "%d-%lld.%09ld", (int)getpid(), (long long)now.tv_sec, now.tv_nsec);
    setenv("GLVET_RUN", name->bytes, 1);
}

/* The signal that ended the program, or that a shell reports for its command; or 0. With several deaths, it
 * cannot be told whose that was. */
static int signal_of_death(int counts, int status)
{
    static ProcessCounts entry;
    size_t deaths = 0;
    for (size_t i = 0; i < counts_file_size(counts); i++)
        deaths +=
            counts_file_read(counts, i, &entry) && !entry.has_summarised && is_under_way(&entry.under_way);
    int signal = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status) - EXIT_SIGNALLED;
    return deaths == 1 && signal > 0 && signal < NSIG ? signal : 0;
}

static bool is_crash(int signal)
{
    return signal == SIGSEGV || signal == SIGBUS || signal == SIGILL || signal == SIGFPE ||
           signal == SIGABRT || signal == SIGSYS;
}

/* Gives the summaries that processes did not live to give, and returns whether any had an error. */
static bool sum_up(int counts, int status, Reporter *reporter)
{
    static ProcessCounts entry;
    bool has_errors = false;
    Text summaries = {0};
    int signal = signal_of_death(counts, status);
    for (size_t i = 0; i < counts_file_size(counts); i++) {
        if (!counts_file_read(counts, i, &entry))
            continue;
        has_errors |= entry.tally.distinct[SEVERITY_ERROR] > 0;
        if (entry.has_summarised)
            continue;
        Text ending = {0};
        crash_site_describe(&entry.under_way, signal, &ending);
        tally_summarise(&entry.tally, entry.has_left, (Ending){ending.bytes, is_crash(signal)}, &summaries);
        text_free(&ending);
    }
    size_t left_out = counts_file_left_out(counts);
    if (left_out)
        text_printf(&summaries,
                    "glvet: the findings of %zu more processes could not be counted, so the run does not "
                    "pass as clean\n",
                    left_out);
    reporter_print(reporter, &summaries);
    text_free(&summaries);
    return has_errors || left_out;
}

/* A process that cannot reach the shared counts may still reach the findings file. Returns whether that has
 * any. */
static bool read_findings(const char *path, bool *has_errors)
{
    struct stat status;
    FILE *file = path && stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    bool has_any = false;
    char *line = NULL;
    for (size_t capacity = 0; !(has_any && *has_errors) && getline(&line, &capacity, file) > 0;) {
        cJSON *finding = cJSON_Parse(line);
        const char *severity = cJSON_GetStringValue(cJSON_GetObjectItem(finding, "severity"));
        has_any |= severity != NULL;
        *has_errors |= severity && strcmp(severity, severity_names[SEVERITY_ERROR]) == 0;
        cJSON_Delete(finding);
    }
    free(line);
    fclose(file);
    return has_any;
}

static void say_nothing_was_seen(const Settings *settings, const char *program)
{
    const char *obstacle = program_obstacle(program);
    say("saw no GL call from %s%s: %s", program, settings->trace ? ", and wrote no trace" : "",
        obstacle ? obstacle : "it made none, or left them to a static, setuid or sandboxed program");
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    Operands operands = options_parse(&run_command, argc, argv, values, 1, -1);
    static Settings settings;
    read_settings(&settings, values);
    char *program = program_find(operands.words[0]);
    preload_layer();
    Reporter *reporter = prepare_files(&settings, program);
    Text run_name = {0};
    name_run(&run_name);

    /* In `gdb --args glvet run --break`, the debugger would not follow into a child. */
    if (settings.stop_in_debugger && is_being_debugged()) {
        settings_export(&settings);
        execvp(program, operands.words);
        program_failed(program, errno);
    }

    Text counts_address = {0};
    int counts = counts_file_create(&counts_address);
    if (counts < 0)
        die("cannot share memory with the program: %s", strerror(errno));
    settings.shared_counts = counts_address.bytes;
    settings_export(&settings);
    int status = supervise(program, operands.words, counts);

    RunTraces traces = settings.trace ? run_traces_find(settings.trace, run_name.bytes) : (RunTraces){0};
    run_traces_await(&traces);
    bool has_errors = sum_up(counts, status, reporter);
    bool has_findings = read_findings(settings.findings, &has_errors);
    if (!traces.count && !has_findings && !counts_file_entries(counts))
        say_nothing_was_seen(&settings, program);
    if (traces.count)
        present_traces(&traces, settings.trace);
    run_traces_free(&traces);
    reporter_destroy(reporter);
    text_free(&counts_address);
    text_free(&run_name);
    free(program);
    if (has_errors && settings.error_exitcode)
        return settings.error_exitcode;
    return WIFSIGNALED(status) ? EXIT_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

const Command run_command = {
    .name = "run",
    .usage = "[OPTIONS] -- PROGRAM [ARGUMENT...]",
    .summary = "Run a program under the layer, and report what is wrong with its GL calls.",
    .description =
        "Targets: auto, gl1.1, gl2.1, gl3.3-core, gl4.6-core, gl4.6-compat, gles1.1, gles2.0, gles3.0,\n"
        "gles3.2, webgl1 and webgl2. gles3.0+GL_EXT_color_buffer_float adds an extension.\n\n"
        "Each option is also a variable, such as GLVET_DRIVER_ERRORS=off or GLVET_REPEAT=on.\n"
        "The exit status is the program's, or 128+N when signal N ended it.",
    .options = options,
    .run = run,
};
