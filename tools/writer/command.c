/* `glvet writer`: the process that turns a game's ring into its trace, and outlives the game to finish it.
 * The layer starts it with the file on standard output, and waits for its answer on standard input, which is
 * a socket. */
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "api/memory.h"
#include "api/names.h"
#include "tools/common/options.h"
#include "tools/writer/sequencer.h"
#include "trace/files.h"

enum {
    ARGUMENT_RING = 1,
    ARGUMENT_PID,
    ARGUMENT_RUN,
    ARGUMENT_PATH,
    ARGUMENT_TARGETS,
    ARGUMENT_DRIVER_ERRORS,
    ARGUMENT_COUNT
};

/* A lull this long gets the lines so far into the file. */
enum { FLUSH_INTERVAL_MS = 100, INTAKE_SIZE = 256 << 10 };

/* Bytes from the ring that do not yet make a whole record. */
typedef struct Intake {
    char *bytes;
    size_t length, capacity;
} Intake;

/* Makes room for the record that has begun and some more, and gives back what a huge one took. */
static bool intake_prepare(Intake *intake)
{
    size_t needed =
        INTAKE_SIZE + (intake->length >= SHORTEST_RECORD ? ((const Record *)intake->bytes)->size : 0);
    if (needed <= intake->capacity && intake->capacity - needed < 4 * (size_t)RING_SIZE)
        return true;
    char *bytes = realloc(intake->bytes, needed);
    if (!bytes)
        return false;
    intake->bytes = bytes;
    intake->capacity = needed;
    return true;
}

static size_t intake_pump(Intake *intake, Ring *ring, Sequencer *sequencer)
{
    size_t room = intake->capacity - intake->length;
    size_t count = ring_take(ring, intake->bytes + intake->length, room < INTAKE_SIZE ? room : INTAKE_SIZE);
    intake->length += count;
    size_t used = sequencer_feed(sequencer, intake->bytes, intake->length);
    intake->length -= used;
    if (used)
        memmove(intake->bytes, intake->bytes + used, intake->length);
    return count;
}

static int64_t milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * INT64_C(1000) + now.tv_nsec / 1000000;
}

/* Until the game is gone and the ring is empty, or the file takes no more. False when memory ran out. */
static bool drain(Ring *ring, TraceWriter *writer)
{
    Sequencer *sequencer = sequencer_create(writer, ring->memory->pointer_size);
    Intake intake = {0};
    int64_t flushed = milliseconds();
    bool has_memory = true;
    for (bool has_game = true;
         !trace_writer_status(writer).error && (has_memory = intake_prepare(&intake));) {
        if (ring_is_filling_up(ring))
            trace_writer_hurry(writer);
        size_t count = intake_pump(&intake, ring, sequencer);
        if (ring_has_taken_awaited(ring)) {
            trace_writer_flush(writer);
            ring_confirm_storing(ring);
        }
        ring->memory->last_call = trace_writer_status(writer).last_call;
        if (!has_game && !count)
            break;
        if (!has_game || count == INTAKE_SIZE)
            continue;
        if (milliseconds() - flushed >= FLUSH_INTERVAL_MS) {
            trace_writer_flush(writer);
            ring->memory->last_call = trace_writer_status(writer).last_call;
            flushed = milliseconds();
        }
        ring_await_bytes(ring);
        has_game = ring_has_peer(ring);
    }
    free(intake.bytes);
    sequencer_finish(sequencer);
    return has_memory;
}

static void read_command_line(Text *text, int pid)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/cmdline", pid);
    FILE *file = fopen(path, "re");
    char *word = NULL;
    size_t capacity = 0;
    while (file && getdelim(&word, &capacity, '\0', file) > 0)
        text_printf(text, "%s%s", text->length ? " " : "", word);
    free(word);
    if (file)
        fclose(file);
}

static TraceWriter *begin_trace(int file, char **argv, int pid)
{
    Text program = {0};
    read_command_line(&program, pid);
    TraceHeader header = {.program = text_string(&program),
                          .pid = pid,
                          .run = argv[ARGUMENT_RUN],
                          .targets = argv[ARGUMENT_TARGETS],
                          .driver_errors = name_equals(argv[ARGUMENT_DRIVER_ERRORS], "on")};
    const char *ending = strrchr(argv[ARGUMENT_PATH], '.');
    TraceWriter *writer = trace_writer_create(file, ending && name_equals(ending, ".zst"), &header);
    text_free(&program);
    return writer;
}

/* The path of the locked file, or an empty one. */
static void answer_game(const char *path)
{
    send(STDIN_FILENO, path, strlen(path) + 1, MSG_NOSIGNAL);
    close(STDIN_FILENO);
}

static int write_trace(Ring *ring, int file, const char *path, char **argv, int pid)
{
    TraceWriter *writer = begin_trace(file, argv, pid);
    answer_game(path);
    bool had_memory = drain(ring, writer);
    TraceStatus status = trace_writer_finish(writer);
    if (!status.error && had_memory)
        return EXIT_SUCCESS;
    ring->memory->abandoned = true;
    say("cannot write more of the trace (%s): %s ends at call %" PRIu64,
        strerror(status.error ? status.error : ENOMEM), path, status.last_call);
    return EXIT_TROUBLE;
}

static int run_writer(int argc, char **argv)
{
    if (argc != ARGUMENT_COUNT)
        die("the writer is started by the layer; to write a trace, use: glvet run --trace FILE -- PROGRAM");
    /* A closed pipe or a limit on file sizes is then an error like a full disk. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    Ring ring;
    if (!ring_attach(&ring, (int)option_number("ring", argv[ARGUMENT_RING]))) {
        say("no trace is written: %s", errno == EPROTO
                                           ? "libglvet.so and the glvet command are from different builds"
                                           : strerror(errno));
        answer_game("");
        return EXIT_TROUBLE;
    }
    int pid = (int)option_number("pid", argv[ARGUMENT_PID]);
    Text path = {0};
    int file = trace_claim(STDOUT_FILENO, argv[ARGUMENT_PATH], argv[ARGUMENT_RUN], pid, &path);
    int status = EXIT_TROUBLE;
    if (file < 0) {
        say("cannot write the trace %s: %s", text_string(&path), strerror(errno));
        answer_game("");
    } else {
        if (strcmp(text_string(&path), argv[ARGUMENT_PATH]) != 0)
            say("another process has the trace %s, so process %d writes %s", argv[ARGUMENT_PATH], pid,
                text_string(&path));
        status = write_trace(&ring, file, text_string(&path), argv, pid);
    }
    text_free(&path);
    return status;
}

const Command writer_command = {
    .name = "writer", .usage = "", .options = (const Option[]){{0}}, .run = run_writer};
