/* glvet trim: a trace of some frames, and of what they depend on. */
#include <inttypes.h>
#include <signal.h>

#include "api/names.h"
#include "tools/common/input.h"
#include "tools/common/reporting.h"
#include "tools/trim/fingerprints.h"
#include "tools/trim/output.h"

enum { RANGE, OUTPUT, NO_CHECK };

static const Option options[] = {
    [RANGE] = {"range", "A-B", "the frames to keep, counted from 0; A alone is one frame"},
    [OUTPUT] = {"output", "FILE", "where to write the trace; a name that ends in .zst is compressed", 'o'},
    [NO_CHECK] = {"no-check", NULL, "do not replay; keep all that the frames may depend on"},
    {0},
};

/* Calls alone cannot tell whether a draw covers what lay beneath it, or whether a shader uses a texture that
 * it could. So the shorter histories are guesses, and replay decides. */
static const History guesses[] = {{1, BENEATH_FRAME}, {1, BENEATH_ALL}, {8, BENEATH_ALL}};
static const History certain = {ALL_HOPS, BENEATH_SWAP};

typedef struct Trim {
    Excerpt excerpt;
    bool compressed;
    Fingerprints original;
    EventSet selection; /* of the trace below */
    Trimmed trimmed;
    uint64_t alike; /* of its frames, from the first on */
    bool keeps_all;
} Trim;

/* Returns false when the selection is the one that was written last. */
static bool write_selection(Trim *trim, History history)
{
    EventSet selection = select_events(&trim->excerpt, history);
    bool is_new = !trim->trimmed.file || !event_sets_equal(&selection, &trim->selection);
    free(trim->selection.words);
    trim->selection = selection;
    if (is_new && trim->trimmed.file)
        fclose(trim->trimmed.file);
    if (is_new)
        trim->trimmed = trimmed_write(&trim->excerpt, &selection, trim->compressed);
    return is_new;
}

static uint64_t count_alike(const Trim *trim, const Trimmed *trimmed)
{
    Fingerprints frames = fingerprints_take(NULL, trimmed->file, trimmed->first_frame, trim->original.count);
    uint64_t alike = fingerprints_compare(&trim->original, &frames);
    fingerprints_free(&frames);
    return alike;
}

static bool can_check(const Trim *trim)
{
    return trim->original.has_picture && trim->original.count == trim->excerpt.ended_frames;
}

static bool is_confirmed(const Trim *trim)
{
    return can_check(trim) && trim->alike == trim->original.count;
}

/* The last resort. If even this differs, the trace does not replay the same twice, and the smaller one stays.
 */
static void try_all_calls(Trim *trim)
{
    Trimmed whole = trimmed_write(&trim->excerpt, NULL, trim->compressed);
    trim->keeps_all = count_alike(trim, &whole) == trim->original.count;
    fclose(trim->keeps_all ? trim->trimmed.file : whole.file);
    if (trim->keeps_all) {
        trim->trimmed = whole;
        trim->alike = trim->original.count;
    }
}

static void trim_and_check(Trim *trim)
{
    Excerpt *excerpt = &trim->excerpt;
    write_selection(trim, guesses[0]);
    if (excerpt->ended_frames)
        trim->original = fingerprints_take(excerpt->path, NULL, excerpt->frames.first, excerpt->ended_frames);
    if (!can_check(trim)) {
        write_selection(trim, certain);
        return;
    }
    trim->alike = count_alike(trim, &trim->trimmed);
    for (size_t i = 1; i <= COUNT_OF(guesses) && !is_confirmed(trim); i++)
        if (write_selection(trim, i < COUNT_OF(guesses) ? guesses[i] : certain))
            trim->alike = count_alike(trim, &trim->trimmed);
    if (!is_confirmed(trim))
        try_all_calls(trim);
}

static void add_frames(Text *text, uint64_t first, uint64_t count)
{
    if (count == 1)
        text_printf(text, "frame %" PRIu64, first);
    else
        text_printf(text, "frames %" PRIu64 "-%" PRIu64, first, first + count - 1);
}

static void summarise(const Trim *trim, const char *path, uint64_t size)
{
    const Excerpt *excerpt = &trim->excerpt;
    uint64_t count = excerpt->frames.last - excerpt->frames.first + 1;
    Text text = {0};
    text_add_count(&text, trim->trimmed.calls);
    text_add(&text, " of ");
    text_add_count(&text, excerpt->calls);
    text_add(&text, " calls in ");
    text_add_count(&text, size);
    text_add(&text, " bytes, with ");
    add_frames(&text, excerpt->frames.first, count);
    text_add(&text, " as its ");
    add_frames(&text, trim->trimmed.first_frame, count);
    say("wrote %s: %s", strcmp(path, "-") == 0 ? "the trace" : path, text_string(&text));
    text_free(&text);
}

static void tell_check(const Trim *trim)
{
    const Excerpt *excerpt = &trim->excerpt;
    if (!excerpt->ended_frames)
        say("not checked: frame %" PRIu64 " never ended, so it has no picture", excerpt->frames.first);
    else if (!can_check(trim))
        say("not checked: %s",
            *trim->original.trouble ? trim->original.trouble : "these frames have no pictures");
    else if (!is_confirmed(trim))
        say("frame %" PRIu64
            " differs from the original's, and does so even with every earlier call: the trace "
            "does not replay the same twice",
            excerpt->frames.first + trim->alike);
    else if (trim->keeps_all)
        say("checked by replay: the same pixels, but only with every earlier call, so all are kept");
    else
        say("checked by replay: the same pixels");
}

static void check_output(const char *path, const char *trace)
{
    if (!path)
        die("trim needs a file to write: -o FILE");
    if (strcmp(path, "-") == 0)
        return;
    if (is_same_path(path, strcmp(trace, "-") == 0 ? "/dev/stdin" : trace))
        die("%s is the trace itself; give the trimmed one another name", path);
    int cause = why_unwritable(path);
    if (cause)
        die("cannot write %s: %s", path, strerror(cause));
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    const char *path = options_parse(&trim_command, argc, argv, values, 1, 1).words[0];
    const char *output = values[OUTPUT];
    if (!values[RANGE])
        die("say which frames to keep, as in: glvet trim %s --range 100-102 -o small.jsonl.zst", path);
    Range range = option_range("range", values[RANGE]);
    check_output(output, path);
    signal(SIGXFSZ, SIG_IGN);

    const char *ending = strrchr(output, '.');
    Trim trim = {{path, input_make_rereadable(path), range}, ending && name_equals(ending, ".zst")};
    Input input;
    input_open(&input, trim.excerpt.path);
    input_close(&input);
    if (values[NO_CHECK])
        write_selection(&trim, certain);
    else
        trim_and_check(&trim);
    summarise(&trim, output, trimmed_save(&trim.trimmed, output));
    if (!values[NO_CHECK])
        tell_check(&trim);

    bool differs = can_check(&trim) && !is_confirmed(&trim);
    fclose(trim.trimmed.file);
    fingerprints_free(&trim.original);
    free(trim.selection.words);
    return differs ? EXIT_FINDINGS : EXIT_SUCCESS;
}

const Command trim_command = {
    .name = "trim",
    .usage = "TRACE --range A-B -o FILE",
    .summary = "Write a trace of only some frames and what they depend on.",
    .description =
        "It replays both traces to check that the frames have the same pixels. The exit status is 1 when\n"
        "they differ, and 2 when nothing was written.",
    .options = options,
    .run = run,
};
