/* glvet repro: one call of a trace as a C program. */
#include <errno.h>
#include <inttypes.h>

#include "findings/suppressions.h"
#include "tools/common/input.h"
#include "tools/common/options.h"
#include "tools/common/reporting.h"
#include "tools/repro/search.h"
#include "tools/repro/source.h"

enum { CALL, OUTPUT, TARGET, ENABLE };

static const Option options[] = {
    [CALL] = {"call", "N", "the call to reproduce, as a finding or glvet dump numbers it"},
    [OUTPUT] = {"output", "FILE.c", "where to write the program; by default, standard output", 'o'},
    [TARGET] = {"target", "T,...", "whose findings to keep; by default those of the traced run"},
    [ENABLE] = {"enable", "RULE,...", "also keep the findings of these rules that are off by default"},
    {0},
};

static TargetList choose_targets(const char *option, const TraceHeader *header)
{
    TargetList targets;
    Text error = {0};
    const char *recorded = header->targets && *header->targets ? header->targets : "auto";
    if (!target_list_parse(&targets, option ? option : recorded, &error) && option)
        die("--target: %s", text_string(&error));
    text_free(&error);
    return targets;
}

static void save(const Text *text, const char *path)
{
    FILE *file = path ? fopen(path, "w") : stdout;
    if (!file || fwrite(text->bytes, 1, text->length, file) != text->length ||
        (path ? fclose(file) : fflush(file)))
        die("cannot write %s: %s", path ? path : "the program", strerror(errno));
}

static void tell_outcome(const Search *search, const Slice *slice, size_t calls, const char *path)
{
    const Tracker *tracker = slice->tracker;
    if (path)
        say("wrote %s, with %zu call%s; build it with: gcc %s -lEGL -lGL", path, calls, calls == 1 ? "" : "s",
            path);
    if (slice->in_window)
        say("this finding shows only in a window, so the program needs an X display");
    if (search->leaves_draws_out)
        say("some earlier draws whose results the call uses are left out, as they are too many; glvet trim "
            "keeps them");
    if (!tracker->symptom_count && !tracker->chosen->call->error)
        say("call %" PRIu64 " has no finding, so the program keeps all the state that it can see",
            tracker->chosen_number);
    else if (slice->likeness == LIKENESS_NONE && !slice->handles && tracker_is_explained(tracker))
        say("these calls alone do not give the finding; it depends on something that glvet repro does not "
            "follow");
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    const char *path = options_parse(&repro_command, argc, argv, values, 1, 1).words[0];
    if (!values[CALL])
        die("say which call to reproduce, as in: glvet repro %s --call 186", path);
    uint64_t number = option_number("call", values[CALL]);
    if (!number)
        die("--call: calls count from 1");
    const char *output = values[OUTPUT] && strcmp(values[OUTPUT], "-") != 0 ? values[OUTPUT] : NULL;
    if (output && is_same_path(path, output))
        die("%s is the trace itself; give the program another name", output);
    Search search = {.name = path, .number = number};
    Text text = {0};
    if (values[ENABLE] && !rule_set_parse(&search.enabled, values[ENABLE], &text))
        die("--enable: %s", text_string(&text));

    Input input;
    search.path = input_make_rereadable(path);
    input_open(&input, search.path);
    search.targets = choose_targets(values[TARGET], trace_header(input.reader));
    char *program = copy_string(trace_header(input.reader)->program);
    input_close(&input);

    Slice slice = search_slice(&search);
    size_t calls = source_write(&text, &slice, program);
    save(&text, output);
    tell_outcome(&search, &slice, calls, output);

    text_free(&text);
    free(slice.steps);
    tracker_destroy(slice.tracker);
    free(program);
    return 0;
}

const Command repro_command = {
    "repro",
    "TRACE --call N [-o FILE.c]",
    "Write a small C program that shows the fault of one call.",
    "The program has only the calls that call N depends on, needs no display, and prints the error that the\n"
    "driver raises. Build it with: gcc FILE.c -lEGL -lGL",
    options,
    run,
};
