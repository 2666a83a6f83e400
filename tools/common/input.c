#include "tools/common/input.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/hash.h"
#include "findings/output.h"
#include "tools/common/options.h"
#include "trace/files.h"

/* Only a single-buffered window matters to the count of frames, so only those are kept, with the threads that
 * draw to one. */
struct InputMark {
    int64_t id;
    UT_hash_handle hh;
};

static InputMark *find(InputMark *set, int64_t id)
{
    InputMark *mark = NULL;
    HASH_FIND(hh, set, &id, sizeof id, mark);
    return mark;
}

static void set_mark(InputMark **set, int64_t id, bool marked)
{
    InputMark *mark = find(*set, id);
    if (marked && !mark) {
        mark = allocate(1, sizeof *mark);
        mark->id = id;
        HASH_ADD(hh, *set, id, sizeof id, mark);
    } else if (mark && !marked) {
        HASH_DEL(*set, mark);
        free(mark);
    }
}

/* What the user is after may be in another, such as the game's when this one is its launcher's. */
static void mention_siblings(const char *path, const char *run)
{
    enum { MOST_NAMED = 4 };
    RunTraces traces = run_traces_find(path, run);
    Text others = {0};
    for (size_t i = 1; i < traces.count && i <= MOST_NAMED; i++)
        text_printf(&others, "%s%s", i > 1 ? ", " : "", traces.items[i].path);
    if (traces.count > MOST_NAMED + 1)
        text_printf(&others, " and %zu more", traces.count - MOST_NAMED - 1);
    if (others.length && strcmp(traces.items[0].path, path) == 0)
        say("%s holds one of %zu processes of its run; see also %s", path, traces.count, others.bytes);
    text_free(&others);
    run_traces_free(&traces);
}

bool copy_file(int from, int to)
{
    static char block[64 * 1024];
    for (ssize_t length = 0; (length = read(from, block, sizeof block));)
        if (length < 0 || !write_all(to, block, (size_t)length))
            return false;
    return true;
}

const char *input_make_rereadable(const char *path)
{
    struct stat status;
    bool is_stdin = strcmp(path, "-") == 0;
    if (!is_stdin && (stat(path, &status) != 0 || !S_ISFIFO(status.st_mode)))
        return path;
    int source = is_stdin ? STDIN_FILENO : open(path, O_RDONLY);
    FILE *copy = tmpfile();
    if (!copy || source < 0 || !copy_file(source, fileno(copy)))
        die("cannot copy %s to a temporary file: %s", path, strerror(errno));
    dup2(fileno(copy), STDIN_FILENO);
    fclose(copy);
    lseek(STDIN_FILENO, 0, SEEK_SET);
    return "-";
}

void input_open_quietly(Input *input, const char *path)
{
    Text error = {0};
    *input = (Input){.reader = trace_open(path, &error), .thread = 1};
    if (!input->reader)
        die("%s", text_string(&error));
    text_free(&error);
}

void input_open(Input *input, const char *path)
{
    input_open_quietly(input, path);
    mention_siblings(path, trace_header(input->reader)->run);
}

void input_close(Input *input)
{
    Text omissions = {0};
    if (input->stops_early)
        trace_describe_omissions(input->reader, &omissions);
    if (omissions.length)
        say("%s", omissions.bytes);
    text_free(&omissions);
    trace_close(input->reader);
    HASH_FREE(input->single_windows, free);
    HASH_FREE(input->single_threads, free);
}

static void follow_fact(Input *input, const Fact *fact)
{
    input->has_facts = true;
    if (fact->kind == FACT_THREAD)
        input->thread = fact->thread.id;
    else if (fact->kind == FACT_SURFACE)
        set_mark(&input->single_windows, fact->surface.id,
                 fact->surface.window && !fact->surface.double_buffered);
    else if (fact->kind == FACT_CURRENT)
        set_mark(&input->single_threads, input->thread, find(input->single_windows, fact->current.draw));
}

static void advance(Input *input)
{
    input->frame += input->ends_frame;
    input->ends_frame = false;
    Call *call = &input->event.call;
    uint64_t last_number = call->n;
    FunctionId last_function = call->function;
    input->kind = trace_read(input->reader, &input->event);
    if (input->kind == EVENT_CALL) {
        input->calls++;
        input->ends_frame = function_ends_frame(call->function, find(input->single_threads, input->thread));
        return;
    }
    call->n = last_number;
    call->function = last_function;
    if (input->kind == EVENT_FACT)
        follow_fact(input, &input->event.fact);
}

bool input_next_quietly(Input *input)
{
    advance(input);
    return input->kind == EVENT_CALL || input->kind == EVENT_FACT;
}

bool input_next(Input *input)
{
    advance(input);
    if (input->kind == EVENT_ERROR)
        die("%s", trace_message(input->reader));
    if (input->kind == EVENT_END && trace_message(input->reader))
        say("%s", trace_message(input->reader));
    return input->stops_early = input->kind != EVENT_END;
}

bool input_next_call(Input *input)
{
    while (input_next(input))
        if (input->kind == EVENT_CALL)
            return true;
    return false;
}

void input_require_facts(const Input *input)
{
    if (input->calls && !input->has_facts)
        die("the trace has no \"fact\" lines, without which it has no context: keep them when you filter it");
}

TraceLength input_measure(const char *path, TraceLength enough)
{
    Text error = {0};
    Input input = {.reader = trace_open(path, &error), .thread = 1};
    text_free(&error);
    TraceLength length = {0};
    while (input.reader && length.calls < enough.calls && length.frames < enough.frames) {
        if (!input_next_quietly(&input))
            break;
        length = (TraceLength){input.calls, input.frame + input.ends_frame};
    }
    input_close(&input);
    return length;
}
