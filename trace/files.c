#include "trace/files.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/memory.h"
#include "trace/reader.h"

static bool belongs_to_run(const char *path, const char *run)
{
    Text error = {0};
    int descriptor = *run ? open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    TraceReader *reader = descriptor < 0 ? NULL : trace_open_descriptor(descriptor, path, &error);
    bool belongs = reader && strcmp(trace_header(reader)->run, run) == 0;
    trace_close(reader);
    text_free(&error);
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

static bool await_file(const char *path, const char *run, void (*found)(const char *path))
{
    /* A pipe has no header to go by, and its reader sees the end for itself. */
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !belongs_to_run(path, run))
        return false;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    while (descriptor >= 0 && flock(descriptor, LOCK_SH) != 0 && errno == EINTR)
        continue;
    if (descriptor >= 0)
        close(descriptor);
    if (found)
        found(path);
    return true;
}

/* Whether create_beside could have made `name` from `first`. */
static bool is_beside(const char *name, const char *first)
{
    size_t stem = stem_length(first);
    if (strncmp(name, first, stem) != 0 || name[stem] != '.' || !isdigit((unsigned char)name[stem + 1]))
        return false;
    return strcmp(name + stem + 1 + strspn(name + stem + 1, "0123456789-"), first + stem) == 0;
}

int trace_wait_for_run(const char *path, const char *run, void (*found)(const char *path))
{
    int count = await_file(path, run, found);
    const char *slash = strrchr(path, '/');
    const char *first = slash ? slash + 1 : path;
    char *folder = copy_text(path, first - path);
    struct dirent **entries = NULL;
    int entry_count = scandir(*folder ? folder : ".", &entries, NULL, versionsort);
    Text other = {0};
    for (int i = 0; i < entry_count; i++) {
        text_clear(&other);
        text_printf(&other, "%s%s", folder, entries[i]->d_name);
        count += is_beside(entries[i]->d_name, first) && await_file(text_string(&other), run, found);
        free(entries[i]);
    }
    text_free(&other);
    free(entries);
    free(folder);
    return count;
}
