/* glvet why: what became of a draw, of a frame's draws, or of a pixel. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/common/options.h"
#include "tools/replay/progress.h"
#include "tools/why/output/output.h"

enum { FRAME, CALL, PIXEL, JSON, OPTION_COUNT };

static const Option options[OPTION_COUNT + 1] = {
    [FRAME] = {"frame", "N", "the frame, counted from 0; the last whole one by default"},
    [CALL] = {"call", "N", "only this draw; with --pixel, the image that it draws into"},
    [PIXEL] = {"pixel", "X,Y", "the history of this pixel, counted from the bottom left"},
    [JSON] = {"json", NULL, "print one JSON object"},
};

static int coordinate(const char *text, const char **end)
{
    char *stop = NULL;
    long long value = strtoll(text, &stop, 10);
    *end = stop == text || value != (int)value ? NULL : stop + strspn(stop, " ");
    return (int)value;
}

static void read_pixel(const char *text, Inquiry *inquiry)
{
    const char *rest = NULL;
    inquiry->x = coordinate(text, &rest);
    bool has_comma = rest && *rest == ',';
    if (has_comma)
        inquiry->y = coordinate(rest + 1, &rest);
    if (!has_comma || !rest || *rest)
        die("--pixel takes two whole numbers such as 320,240, not \"%s\"", text);
}

/* The last whole one. This reading gets to the end, so it is the one to tell of the file's troubles. */
static uint64_t find_last_frame(const char *path)
{
    Input input;
    Progress progress = {0};
    input_open(&input, path);
    while (input_next(&input))
        progress_glance(&progress, "reading ", &input);
    progress_clear(&progress);
    input_close(&input);
    return input.frame ? input.frame - 1 : 0;
}

/* Reads the trace without playing it, as far as is needed to know the frame. */
static uint64_t find_frame(const char *path, const char *asked, uint64_t call)
{
    uint64_t frame = asked ? option_number("frame", asked) : UINT64_MAX;
    Input input = {0};
    Progress progress = {0};
    input_open_quietly(&input, path);
    bool is_found = false;
    while (!is_found && input_next_quietly(&input)) {
        is_found = call ? input.kind == EVENT_CALL && input.event.call.n == call : input.frame == frame;
        progress_glance(&progress, "reading ", &input);
    }
    progress_clear(&progress);
    uint64_t reached = input.frame;
    bool is_readable = input.kind != EVENT_ERROR;
    input_close(&input);
    if (is_found && asked && reached != frame)
        die("call %" PRIu64 " is in frame %" PRIu64 ", not in frame %" PRIu64, call, reached, frame);
    if (is_found || call || !is_readable)
        return is_found ? reached : UINT64_MAX;
    if (reached)
        die("the trace has no frame %" PRIu64 "; its last whole one is frame %" PRIu64, frame, reached - 1);
    return frame;
}

static Inquiry read_inquiry(const char **values)
{
    Inquiry inquiry = {values[PIXEL] ? ABOUT_PIXEL : values[CALL] ? ABOUT_CALL : ABOUT_FRAME};
    if (values[CALL] && !(inquiry.call = option_number("call", values[CALL])))
        die("--call: calls count from 1");
    if (values[PIXEL])
        read_pixel(values[PIXEL], &inquiry);
    return inquiry;
}

static int run_why(int argc, char **argv)
{
    const char *values[OPTION_COUNT];
    const char *path = options_parse(&why_command, argc, argv, values, 1, 1).words[0];
    Inquiry inquiry = read_inquiry(values);
    if (inquiry.about != ABOUT_CALL || values[FRAME]) {
        path = input_make_rereadable(path);
        inquiry.is_rereading = !values[FRAME] && !values[CALL];
        inquiry.frame =
            inquiry.is_rereading ? find_last_frame(path) : find_frame(path, values[FRAME], inquiry.call);
        if (strcmp(path, "-") == 0)
            lseek(STDIN_FILENO, 0, SEEK_SET);
    }

    /* A driver's chatter does not belong in the answer. */
    FILE *output = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    Answer answer;
    Text text = {0};
    if (!why_answer(path, &inquiry, &answer, &text))
        die("%s", text_string(&text));
    for (const char *line = text_string(&answer.caveats); *line; line += strcspn(line, "\n") + 1)
        say("%.*s", (int)strcspn(line, "\n"), line);
    (values[JSON] ? answer_as_json : answer_describe)(&text, &inquiry, &answer);
    if (!output || fputs(text_string(&text), output) == EOF || fclose(output) != 0)
        die("cannot write the answer: %s", strerror(errno));
    text_free(&text);
    answer_free(&answer);
    return EXIT_SUCCESS;
}

const Command why_command = {
    .name = "why",
    .usage = "[OPTIONS] TRACE",
    .summary = "Say what became of a draw, of a frame's draws, or of a pixel.",
    .description =
        "It finds out by experiment in a replay, so it needs EGL, but no display. The exit status is 0\n"
        "when it has an answer, and 2 when it could not look.",
    .options = options,
    .run = run_why,
};
