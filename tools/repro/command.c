/* glvet repro: one call of a trace as a C program. */
#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

#include "tools/common/input.h"
#include "tools/common/options.h"
#include "tools/repro/source.h"

enum { CALL, OUTPUT, TARGET };

static const Option options[] = {
    [CALL] = {"call", "N", "the call to reproduce, as a finding or glvet dump numbers it"},
    [OUTPUT] = {"output", "FILE.c", "where to write the program; by default, standard output", 'o'},
    [TARGET] = {"target", "T,...", "whose findings to keep; by default those of the traced run"},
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

/* The outcome of a compile or a link follows the call, and other threads' calls may come between. */
static void read_tracker(Input *input, Tracker *tracker, const char *path)
{
    const Call *call = &input->event.call;
    uint64_t highest = 0;
    int64_t thread = 0;
    while (input_next(input)) {
        if (input->kind == EVENT_FACT) {
            if (!tracker->chosen || input->thread == thread || input->event.fact.kind == FACT_THREAD)
                tracker_fact(tracker, &input->event.fact);
        } else if (!tracker->chosen) {
            highest = call->n > highest ? call->n : highest;
            thread = input->thread;
            tracker_call(tracker, call);
            if (call->n == tracker->chosen_number && !tracker->chosen)
                die("call %" PRIu64 " is %s, which belongs to the window system; choose a GL call", call->n,
                    functions[call->function].name);
        } else if (input->thread == thread || tracker->last_build != tracker->chosen) {
            return;
        }
    }
    if (!tracker->chosen && highest > tracker->chosen_number)
        die("%s has no call %" PRIu64, path, tracker->chosen_number);
    if (!tracker->chosen)
        die("%s has no call %" PRIu64 "; its last is call %" PRIu64, path, tracker->chosen_number, highest);
}

static void refuse_to_overwrite(const char *trace, const char *output)
{
    struct stat one;
    struct stat other;
    if (output && stat(trace, &one) == 0 && stat(output, &other) == 0 && S_ISREG(one.st_mode) &&
        one.st_dev == other.st_dev && one.st_ino == other.st_ino)
        die("%s is the trace itself; give the program another name", output);
}

static void save(const Text *text, const char *path)
{
    FILE *file = path ? fopen(path, "w") : stdout;
    if (!file || fwrite(text->bytes, 1, text->length, file) != text->length ||
        (path ? fclose(file) : fflush(file)))
        die("cannot write %s: %s", path ? path : "the program", strerror(errno));
}

static void tell_outcome(const Slice *slice, size_t calls, const char *path)
{
    const Tracker *tracker = slice->tracker;
    if (path)
        say("wrote %s, with %zu call%s; build it with: gcc %s -lEGL -lGL", path, calls, calls == 1 ? "" : "s",
            path);
    if (slice->in_window)
        say("this finding shows only in a window, so the program needs an X display");
    if (!tracker->symptom_count && !tracker->chosen->call->error)
        say("call %" PRIu64 " has no finding, so the program keeps all the state that it can see",
            tracker->chosen_number);
    else if (!slice->confirmed && tracker_is_explained(tracker))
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
    refuse_to_overwrite(path, output);

    Input input;
    input_open(&input, path);
    const TraceHeader *header = trace_header(input.reader);
    TargetList targets = choose_targets(values[TARGET], header);
    Tracker *tracker = tracker_create(&targets, number);
    read_tracker(&input, tracker, path);

    Slice slice = slice_choose(tracker);
    Text text = {0};
    size_t calls = source_write(&text, &slice, header->program);
    save(&text, output);
    tell_outcome(&slice, calls, output);

    text_free(&text);
    free(slice.steps);
    tracker_destroy(tracker);
    input_close(&input);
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
