#include "trace/files.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/memory.h"
#include "trace/reader.h"

static TraceReader *open_if_of_run(const char *path, const char *run)
{
    Text error = {0};
    int descriptor = *run ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    TraceReader *reader = descriptor < 0 ? NULL : trace_open_descriptor(descriptor, path, &error);
    text_free(&error);
    if (reader && strcmp(trace_header(reader)->run, run) == 0)
        return reader;
    trace_close(reader);
    return NULL;
}

static bool belongs_to_run(const char *path, const char *run)
{
    TraceReader *reader = open_if_of_run(path, run);
    bool belongs = reader != NULL;
    trace_close(reader);
    return belongs;
}

/* A lock may be a reader's, or that of the last run's writer at its final lines, and those soon pass. Where
 * the file system has no locks, the header alone decides. */
static bool lock_for_run(int descriptor, const char *path, const char *run, bool is_file)
{
    enum { TRIES = 100, PAUSE_MICROSECONDS = 10000 };
    for (int i = 0; i < TRIES; i++) {
        bool locked = flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
        if (is_file && belongs_to_run(path, run))
            return false;
        if (locked)
            return true;
        usleep(PAUSE_MICROSECONDS);
    }
    return false;
}

/* Where the endings that tools go by begin. */
static size_t stem_length(const char *path)
{
    static const char *const endings[] = {".zst", ".jsonl", ".json"};
    size_t length = strlen(path);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t size = strlen(endings[i]);
        if (length > size && strncasecmp(path + length - size, endings[i], size) == 0)
            length -= size;
    }
    return length;
}

/* A process keeps its id through exec, so even that name may be taken. */
static int create_beside(const char *path, int pid, Text *claimed)
{
    size_t stem = stem_length(path);
    for (int attempt = 1;; attempt++) {
        text_clear(claimed);
        text_printf(claimed, "%.*s.%d", (int)stem, path, pid);
        if (attempt > 1)
            text_printf(claimed, "-%d", attempt);
        text_add(claimed, path + stem);
        int descriptor = open(text_string(claimed), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0)
            flock(descriptor, LOCK_EX);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
}

int trace_claim(int descriptor, const char *path, const char *run, int pid, Text *claimed)
{
    struct stat status;
    text_add(claimed, path);
    if (fstat(descriptor, &status) != 0)
        return -1;
    if (S_ISCHR(status.st_mode))
        return descriptor;
    bool is_file = S_ISREG(status.st_mode);
    if (lock_for_run(descriptor, path, run, is_file))
        return !is_file || ftruncate(descriptor, 0) == 0 ? descriptor : -1;
    close(descriptor);
    if (is_file)
        return create_beside(path, pid, claimed);
    errno = EBUSY;
    return -1;
}

/* The length of the ".PID" or ".PID-N" with which a stem ends, as create_beside makes them, or 0. */
static size_t mark_length(const char *name, size_t stem)
{
    size_t start = stem;
    while (start && (isdigit((unsigned char)name[start - 1]) || name[start - 1] == '-'))
        start--;
    return start && start < stem && name[start - 1] == '.' && name[start] != '-' ? stem - start + 1 : 0;
}

/* Whether they differ only in such marks. A name that was asked for may itself end like one. */
static bool are_akin(const char *one, const char *other)
{
    size_t stems[] = {stem_length(one), stem_length(other)};
    if (strcmp(one + stems[0], other + stems[1]) != 0)
        return false;
    for (size_t length = 0; (length = mark_length(one, stems[0]));)
        stems[0] -= length;
    for (size_t length = 0; (length = mark_length(other, stems[1]));)
        stems[1] -= length;
    return stems[0] == stems[1] && memcmp(one, other, stems[0]) == 0;
}

static void add_if_of_run(RunTraces *traces, const char *path, const char *run)
{
    /* A pipe has no header to go by, and its reader sees the end for itself. */
    struct stat status;
    TraceReader *reader =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open_if_of_run(path, run) : NULL;
    if (!reader)
        return;
    const TraceHeader *header = trace_header(reader);
    traces->items = grow_array(traces->items, &traces->capacity, traces->count + 1, sizeof *traces->items);
    traces->items[traces->count++] =
        (RunTrace){copy_string(path), copy_string(header->program), (int)header->pid};
    trace_close(reader);
}

RunTraces run_traces_find(const char *path, const char *run)
{
    RunTraces traces = {0};
    add_if_of_run(&traces, path, run);
    const char *slash = strrchr(path, '/');
    const char *given = slash ? slash + 1 : path;
    char *folder = copy_text(path, given - path);
    struct dirent **entries = NULL;
    int entry_count = scandir(*folder ? folder : ".", &entries, NULL, versionsort);
    Text other = {0};
    for (int i = 0; i < entry_count; i++) {
        const char *name = entries[i]->d_name;
        if (strcmp(name, given) != 0 && are_akin(name, given)) {
            text_clear(&other);
            text_printf(&other, "%s%s", folder, name);
            add_if_of_run(&traces, other.bytes, run);
        }
        free(entries[i]);
    }
    text_free(&other);
    free(entries);
    free(folder);
    return traces;
}

void run_traces_free(RunTraces *traces)
{
    for (size_t i = 0; i < traces->count; i++) {
        free(traces->items[i].path);
        free(traces->items[i].program);
    }
    free(traces->items);
    *traces = (RunTraces){0};
}

void run_traces_await(const RunTraces *traces)
{
    for (size_t i = 0; i < traces->count; i++) {
        int descriptor = open(traces->items[i].path, O_RDONLY | O_CLOEXEC);
        while (descriptor >= 0 && flock(descriptor, LOCK_SH) != 0 && errno == EINTR)
            continue;
        if (descriptor >= 0)
            close(descriptor);
    }
}

static bool move_trace(RunTrace *trace, const char *path)
{
    if (rename(trace->path, path) != 0)
        return false;
    free(trace->path);
    trace->path = copy_string(path);
    return true;
}

static bool move_aside(RunTrace *trace)
{
    Text aside = {0};
    int placeholder = create_beside(trace->path, trace->pid, &aside);
    bool is_moved = placeholder >= 0 && move_trace(trace, aside.bytes);
    int cause = errno;
    if (placeholder >= 0 && !is_moved)
        unlink(aside.bytes);
    if (placeholder >= 0)
        close(placeholder);
    text_free(&aside);
    errno = cause;
    return is_moved;
}

bool run_traces_promote(RunTraces *traces, size_t index)
{
    RunTrace *first = &traces->items[0];
    char *path = copy_string(first->path);
    bool is_aside = move_aside(first);
    bool is_done = is_aside && move_trace(&traces->items[index], path);
    int cause = errno;
    if (is_done) {
        RunTrace demoted = *first;
        *first = traces->items[index];
        traces->items[index] = demoted;
    } else if (is_aside) {
        move_trace(first, path);
    }
    free(path);
    errno = cause;
    return is_done;
}
