/* glvet state: the state with which a call is made. */
#include <inttypes.h>
#include <stdlib.h>

#include "tools/browse/terminal.h"
#include "tools/common/options.h"
#include "tools/replay/progress.h"
#include "tools/state/output.h"

enum { CALL, DIFF, ALL, JSON, COLOR };

static const Option options[] = {
    [CALL] = {"call", "N", "the call, as a finding or glvet dump numbers it"},
    [DIFF] = {"diff", "M", "only what differs from the state of call M"},
    [ALL] = {"all", NULL, "also the settings that are at their defaults"},
    [JSON] = {"json", NULL, "print one JSON object"},
    [COLOR] = {"color", "WHEN", "auto, always or never"},
    {0},
};

typedef struct Search {
    const char *path;
    Moment moments[2];
    size_t wanted, found;
    bool with_defaults;
    Origins origins;
} Search;

static uint64_t call_number(const char *option, const char *text)
{
    uint64_t number = option_number(option, text);
    if (!number)
        die("--%s: calls count from 1", option);
    return number;
}

static void take_moment(Search *search, Moment *moment, const Follower *follower, const Input *input)
{
    enum { SHOWN_BYTES = 1 << 16 };
    const Call *call = &input->event.call;
    const Context *context = follower_context(follower);
    if (!context)
        die("call %" PRIu64 ", %s, is made with no current context, so it has no state", call->n,
            functions[call->function].name);
    *moment = (Moment){call->n, input->frame, call_copy(call, SHOWN_BYTES), context->id,
                       state_list(follower, search->with_defaults)};
    search->found++;
}

static void die_of_absence(const Search *search, uint64_t highest)
{
    uint64_t missing = search->moments[search->moments[0].call != NULL].n;
    if (highest > missing || !highest)
        die("%s has no call %" PRIu64, search->path, missing);
    die("%s has no call %" PRIu64 "; its last is call %" PRIu64, search->path, missing, highest);
}

static void find_moments(Search *search)
{
    Input input;
    input_open(&input, search->path);
    Follower *follower = follower_create((FollowerHost){0});
    Progress progress = {0};
    uint64_t highest = 0;
    while (search->found < search->wanted && input_next(&input)) {
        if (input.kind == EVENT_FACT) {
            origins_fact(&search->origins, &input.event.fact);
            follower_fact(follower, &input.event.fact);
            continue;
        }
        const Call *call = &input.event.call;
        highest = call->n > highest ? call->n : highest;
        for (Moment *moment = search->moments; moment < search->moments + search->wanted; moment++) {
            if (moment->n != call->n || moment->call)
                continue;
            progress_clear(&progress);
            if (functions[call->function].api == API_GL)
                input_require_facts(&input);
            take_moment(search, moment, follower, &input);
        }
        follower_call(follower, call);
        progress_glance(&progress, "", &input);
    }
    progress_clear(&progress);
    if (search->found < search->wanted)
        die_of_absence(search, highest);
    follower_destroy(follower);
    input_close(&input);
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    Search search = {options_parse(&state_command, argc, argv, values, 1, 1).words[0]};
    if (!values[CALL])
        die("say which call's state to show, as in: glvet state %s --call 186", search.path);
    search.moments[search.wanted++].n = call_number("call", values[CALL]);
    if (values[DIFF])
        search.moments[search.wanted++].n = call_number("diff", values[DIFF]);
    search.with_defaults = values[ALL] || values[DIFF];
    const StateOutput output = {&search.origins, values[JSON], colour_wanted(values[COLOR])};

    find_moments(&search);
    if (values[DIFF])
        print_differences(&output, &search.moments[0], &search.moments[1]);
    else
        print_state(&output, &search.moments[0]);

    for (size_t i = 0; i < search.wanted; i++) {
        free(search.moments[i].call);
        state_listing_free(&search.moments[i].listing);
    }
    origins_free(&search.origins);
    return EXIT_SUCCESS;
}

const Command state_command = {
    "state",
    "TRACE --call N [--diff M] [--json]",
    "Print the state with which a call is made, and the calls that set it.",
    "It lists what is bound, the program's uniforms, the attributes, textures and framebuffer, and each "
    "setting\n"
    "that is not at its default. It needs no GPU or display.",
    options,
    run,
};
