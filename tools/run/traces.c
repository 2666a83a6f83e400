#include "tools/run/traces.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/common/input.h"
#include "tools/common/options.h"

static bool has_frame(const RunTrace *trace)
{
    return input_measure(trace->path, (TraceLength){UINT64_MAX, 1}).frames;
}

static off_t file_size(const RunTrace *trace)
{
    struct stat status;
    return stat(trace->path, &status) == 0 ? status.st_size : 0;
}

/* Of the traces after the first, the one with a frame and the most calls, or 0. The largest file, which may
 * be huge, is read only until it has shown itself to be that one. */
static size_t find_main_trace(const RunTraces *traces)
{
    size_t largest = 1;
    for (size_t i = 2; i < traces->count; i++)
        if (file_size(&traces->items[i]) > file_size(&traces->items[largest]))
            largest = i;
    size_t best = 0;
    uint64_t most_calls = 0;
    for (size_t i = 1; i < traces->count; i++) {
        if (i == largest)
            continue;
        TraceLength length = input_measure(traces->items[i].path, (TraceLength){UINT64_MAX, UINT64_MAX});
        if (length.frames && length.calls > most_calls) {
            best = i;
            most_calls = length.calls;
        }
    }
    const RunTrace *last = &traces->items[largest];
    bool has_most = input_measure(last->path, (TraceLength){most_calls + 1, UINT64_MAX}).calls > most_calls;
    return has_most && has_frame(last) ? largest : best;
}

static void pass_name_on(RunTraces *traces)
{
    /* To rename a link, such as /dev/stdout, would not move the trace. */
    struct stat status;
    if (lstat(traces->items[0].path, &status) != 0 || !S_ISREG(status.st_mode) ||
        has_frame(&traces->items[0]))
        return;
    size_t index = find_main_trace(traces);
    if (!index)
        return;
    if (run_traces_promote(traces, index))
        say("process %d drew no frame, so %s is now the trace of process %d", traces->items[index].pid,
            traces->items[0].path, traces->items[0].pid);
    else
        say("the frames are in %s, which cannot be renamed: %s", traces->items[index].path, strerror(errno));
}

static void list_trace(const RunTrace *trace)
{
    enum { LONGEST_COMMAND = 60 };
    size_t length = strlen(trace->program);
    size_t shown = length < LONGEST_COMMAND ? length : LONGEST_COMMAND;
    while (shown && (trace->program[shown] & 0xC0) == 0x80) /* within a character of UTF-8 */
        shown--;
    Text line = {0};
    text_add_printable(&line, trace->path, strlen(trace->path));
    text_printf(&line, ": process %d, ", trace->pid);
    text_add_count(&line, (uint64_t)file_size(trace));
    text_add(&line, " bytes, ");
    text_add_printable(&line, trace->program, shown);
    fprintf(stderr, "    %s%s\n", line.bytes, shown < length ? "..." : "");
    text_free(&line);
}

void present_traces(RunTraces *traces, const char *asked_for)
{
    bool has_name = strcmp(traces->items[0].path, asked_for) == 0;
    if (has_name && traces->count == 1)
        return;
    if (has_name)
        pass_name_on(traces);
    say("the run wrote %zu trace%s:", traces->count, traces->count == 1 ? "" : "s");
    for (size_t i = 0; i < traces->count; i++)
        list_trace(&traces->items[i]);
}
