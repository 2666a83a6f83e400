/* glvet dump: a trace as C-like text. */
#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "api/names.h"
#include "tools/browse/listing.h"
#include "tools/browse/terminal.h"
#include "tools/common/input.h"
#include "tools/common/options.h"

enum { FRAMES, CALLS, FUNCTION, COLOR, NO_PAGER };

static const Option options[] = {
    [FRAMES] = {"frame", "A-B", "only this frame or these; they count from 0"},
    [CALLS] = {"range", "A-B", "only the calls with these numbers"},
    [FUNCTION] = {"function", "NAME,...", "only these functions; * stands for any letters"},
    [COLOR] = {"color", "WHEN", "auto, always or never"},
    [NO_PAGER] = {"no-pager", NULL, "do not use $PAGER on a terminal"},
    {0},
};

static void choose_matching(const char *pattern, bool chosen[FUNCTION_COUNT])
{
    bool any = false;
    for (FunctionId id = 0; id < FUNCTION_COUNT; id++)
        if (fnmatch(pattern, functions[id].name, FNM_CASEFOLD) == 0)
            any = chosen[id] = true;
    Nearest nearest = {.typed = pattern};
    for (FunctionId id = 0; !any && id < FUNCTION_COUNT; id++)
        nearest_offer(&nearest, functions[id].name);
    if (!any)
        die("no function is called \"%s\"; the nearest is %s", pattern, nearest.name);
}

static void choose_functions(const char *patterns, bool chosen[FUNCTION_COUNT])
{
    char *copy = copy_string(patterns ? patterns : "*");
    char *rest = NULL;
    for (char *pattern = strtok_r(copy, ", ", &rest); pattern; pattern = strtok_r(NULL, ", ", &rest))
        choose_matching(pattern, chosen);
    free(copy);
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    const char *path = options_parse(&dump_command, argc, argv, values, 1, 1).words[0];
    Range frames = option_range("frame", values[FRAMES]);
    Range calls = option_range("range", values[CALLS]);
    bool chosen[FUNCTION_COUNT] = {0};
    choose_functions(values[FUNCTION], chosen);
    bool colour = colour_wanted(values[COLOR]);
    Input input;
    input_open(&input, path);
    if (!values[NO_PAGER])
        pager_start();

    const Call *call = &input.event.call;
    uint64_t shown_frame = UINT64_MAX;
    int64_t shown_thread = 1;
    Text line = {0};
    while (input_next_call(&input) && input.frame <= frames.last && call->n <= calls.last &&
           !ferror(stdout)) {
        if (!chosen[call->function] || !range_holds(frames, input.frame) || !range_holds(calls, call->n))
            continue;
        const char *faint = colour_code(colour, COLOUR_FAINT);
        const char *plain = colour_code(colour, COLOUR_PLAIN);
        if (input.frame != shown_frame)
            printf("%s// frame %" PRIu64 "%s\n", faint, shown_frame = input.frame, plain);
        if (input.thread != shown_thread)
            printf("%s// thread %" PRId64 "%s\n", faint, shown_thread = input.thread, plain);
        text_clear(&line);
        listing_add_call(&line, call, colour);
        puts(line.bytes);
    }
    text_free(&line);
    input_close(&input);
    return 0;
}

const Command dump_command = {
    "dump",
    "[OPTIONS] TRACE",
    "Print a trace's calls as C-like text.",
    "Long arrays and strings are cut short; the trace itself has them whole, for jq.",
    options,
    run,
};
