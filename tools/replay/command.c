/* glvet replay: plays a trace, and writes or shows its pictures. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "api/memory.h"
#include "tools/common/input.h"
#include "tools/common/options.h"
#include "tools/replay/crash.h"
#include "tools/replay/pictures/viewer.h"
#include "tools/replay/player.h"
#include "tools/replay/progress.h"

enum { FRAMES, RANGE, WINDOW, CALL, OUTPUT, READ_BUFFER, TEXTURE, LEVEL, LAYER, VERIFY, OPTION_COUNT };

static const Option options[OPTION_COUNT + 1] = {
    [FRAMES] = {"frames", "DIR", "write each frame as DIR/frame-000000.png"},
    [RANGE] = {"range", "A-B", "write or show only these frames, counted from 0, and stop after them"},
    [WINDOW] = {"window", NULL, "show the frames in an X window"},
    [CALL] = {"call", "N", "stop after call N"},
    [OUTPUT] = {"output", "FILE.png", "write the buffer that is being drawn to, as it is at the stop", 'o'},
    [READ_BUFFER] = {"read-buffer", NULL, "write the buffer that reads and copies come from instead"},
    [TEXTURE] = {"texture", "NAME", "write this texture instead, by its name in the trace"},
    [LEVEL] = {"level", "N", "the texture's mipmap level; 0 by default"},
    [LAYER] = {"layer", "N", "the texture's layer, slice or cube face; 0 by default"},
    [VERIFY] = {"verify", NULL, "compare the pixels and buffers that calls read back with the trace"},
};

typedef struct Replay {
    const char *values[OPTION_COUNT];
    Range range;
    uint64_t last_call;
    TextureImage texture;

    Input input;
    Player *player;
    Viewer *viewer;
    bool stopped, departed;
    uint64_t frames_written;
    Progress progress;
} Replay;

static void hear(void *listener, PlayProblem problem, const char *message)
{
    Replay *replay = listener;
    const Call *call = &replay->input.event.call;
    const char *lead = problem == PLAY_NOTE ? "note: " : "";
    replay->departed |= problem != PLAY_NOTE;
    progress_clear(&replay->progress);
    if (replay->input.kind == EVENT_CALL)
        say("%sline %" PRIu64 ", call %" PRIu64 ", %s: %s", lead, trace_line(replay->input.reader), call->n,
            functions[call->function].name, message);
    else
        say("%sline %" PRIu64 ": %s", lead, trace_line(replay->input.reader), message);
}

static void make_folder(const char *path)
{
    char *parent = copy_string(path);
    for (char *slash = parent; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(parent, ACCESSPERMS); /* a failure shows in that of the whole path */
        *slash = '/';
    }
    free(parent);
    struct stat status;
    if (mkdir(path, ACCESSPERMS) != 0 &&
        (errno != EEXIST || stat(path, &status) != 0 || !S_ISDIR(status.st_mode)))
        die("cannot make the folder %s: %s", path, strerror(errno));
}

static void write_picture(Replay *replay, const Picture *picture, const char *path)
{
    if (picture_write(picture, path))
        return;
    const char *cause = strerror(errno);
    progress_clear(&replay->progress);
    die("cannot write %s: %s", path, cause);
}

static void output_frame(Replay *replay, uint64_t frame)
{
    Picture picture = {0};
    Text text = {0};
    if (!player_read_frame(replay->player, &picture, &text)) {
        progress_clear(&replay->progress);
        say("frame %" PRIu64 " has no picture: %s", frame, text_string(&text));
    } else if (replay->values[FRAMES]) {
        text_printf(&text, "%s/frame-%06" PRIu64 ".png", replay->values[FRAMES], frame);
        write_picture(replay, &picture, text_string(&text));
        replay->frames_written++;
    }
    if (picture.pixels && replay->viewer && !viewer_show(replay->viewer, &picture))
        replay->stopped = true;
    picture_free(&picture);
    text_free(&text);
}

static Played play_call(Replay *replay)
{
    const Call *call = &replay->input.event.call;
    /* The line of the last call may have been deleted. */
    replay->stopped = call->n >= replay->last_call;
    if (call->n > replay->last_call)
        return PLAYED_EVENT;
    Played played = player_call(replay->player, call);
    if (played == PLAYED_FRAME) {
        uint64_t frame = player_counts(replay->player)->frames - 1;
        if (range_holds(replay->range, frame) && (replay->values[FRAMES] || replay->viewer))
            output_frame(replay, frame);
        replay->stopped |= frame >= replay->range.last && !replay->values[CALL];
    }
    progress_glance(&replay->progress, "", &replay->input);
    return played;
}

/* False when the trace could not be played as far as was asked. */
static bool play(Replay *replay)
{
    Input *input = &replay->input;
    Played played = PLAYED_EVENT;
    while (played != PLAYED_FAILURE && !replay->stopped && input_next(input))
        played =
            input->kind == EVENT_CALL ? play_call(replay) : player_fact(replay->player, &input->event.fact);
    progress_clear(&replay->progress);
    return played != PLAYED_FAILURE;
}

static void output_picture(Replay *replay)
{
    Picture picture = {0};
    Text error = {0};
    FramebufferUse use = replay->values[READ_BUFFER] ? FRAMEBUFFER_READ : FRAMEBUFFER_DRAWN;
    if (!(replay->values[TEXTURE] ? player_read_texture(replay->player, replay->texture, &picture, &error)
                                  : player_read_framebuffer(replay->player, use, &picture, &error)))
        die("cannot read the %s after call %" PRIu64 ": %s",
            replay->values[TEXTURE] ? "texture" : "framebuffer",
            replay->values[CALL] ? replay->last_call : replay->input.event.call.n, text_string(&error));
    write_picture(replay, &picture, replay->values[OUTPUT]);
    picture_free(&picture);
}

static void add_counted(Text *text, const char *before, uint64_t count, const char *noun)
{
    text_add(text, before);
    text_add_count(text, count);
    text_printf(text, " %s%s", noun, count == 1 ? "" : "s");
}

static void summarise(const Replay *replay)
{
    const PlayerCounts *counts = player_counts(replay->player);
    Text text = {0};
    add_counted(&text, "played ", counts->calls, "call");
    add_counted(&text, " and ", counts->frames, "frame");
    if (counts->skipped_calls)
        add_counted(&text, "; left out ", counts->skipped_calls, "call");
    if (counts->calls_without_context)
        add_counted(&text, "; had no context for ", counts->calls_without_context, "call");
    if (replay->values[FRAMES]) {
        add_counted(&text, "; wrote ", replay->frames_written, "picture");
        text_printf(&text, " to %s", replay->values[FRAMES]);
    }
    if (replay->values[VERIFY]) {
        add_counted(&text, "; compared ", counts->compared_reads, "read");
        text_add(&text, ", ");
        text_add_count(&text, counts->differing_reads);
        text_add(&text, " different");
    }
    say("%s", text_string(&text));
    text_free(&text);
}

static int texture_option(const Replay *replay, int option, uint64_t most)
{
    const char *value = replay->values[option];
    if (value && !replay->values[TEXTURE])
        die("--%s needs --texture", options[option].name);
    uint64_t number = value ? option_number(options[option].name, value) : 0;
    if (number > most)
        die("--%s %s is too large", options[option].name, value);
    return (int)number;
}

static void read_options(Replay *replay)
{
    const char **values = replay->values;
    replay->range = option_range("range", values[RANGE]);
    replay->last_call = values[CALL] ? option_number("call", values[CALL]) : UINT64_MAX;
    replay->texture =
        (TextureImage){texture_option(replay, TEXTURE, UINT32_MAX), texture_option(replay, LEVEL, INT32_MAX),
                       texture_option(replay, LAYER, INT32_MAX)};
    if (values[TEXTURE] && values[READ_BUFFER])
        die("--texture and --read-buffer each choose what -o writes: give one of them");
    if ((values[TEXTURE] || values[READ_BUFFER]) && !values[OUTPUT])
        die("--%s needs -o FILE.png", options[values[TEXTURE] ? TEXTURE : READ_BUFFER].name);
}

static void start(Replay *replay, const char *path)
{
    Text error = {0};
    PlayerOptions player_options = {hear, replay, replay->values[VERIFY] != NULL};
    input_open(&replay->input, path);
    if ((replay->values[WINDOW] && !(replay->viewer = viewer_open("glvet replay", &error))) ||
        !(replay->player = player_create(player_options, &error)))
        die("%s", text_string(&error));
    if (replay->values[FRAMES])
        make_folder(replay->values[FRAMES]);
    crash_watch(&replay->input.event.call);
}

static int run_replay(int argc, char **argv)
{
    static Replay replay;
    Operands operands = options_parse(&replay_command, argc, argv, replay.values, 1, 1);
    read_options(&replay);
    start(&replay, operands.words[0]);
    if (!play(&replay))
        return EXIT_TROUBLE;
    if (replay.values[CALL] && !replay.stopped)
        die("the trace ends at call %" PRIu64 ", before call %" PRIu64, replay.input.event.call.n,
            replay.last_call);
    if (replay.values[OUTPUT])
        output_picture(&replay);
    summarise(&replay);
    viewer_close(replay.viewer);
    player_destroy(replay.player);
    input_close(&replay.input);
    return replay.departed ? EXIT_FINDINGS : EXIT_SUCCESS;
}

const Command replay_command = {
    .name = "replay",
    .usage = "[OPTIONS] TRACE",
    .summary = "Play a trace on the real driver, and write its frames as PNG.",
    .description =
        "It needs EGL but no display. The exit status is 0 when all was played as it was traced, 1 when\n"
        "calls were left out or came out otherwise, and 2 when it could not go on.",
    .options = options,
    .run = run_replay,
};
