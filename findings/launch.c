#include "findings/launch.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "api/text.h"

enum { NANOSECONDS = 1000000000, MOST_ANCESTORS = 64, STAT_PARENT = 4, STAT_START_TIME = 22 };

static void read_process_file(pid_t process, const char *name, Text *text)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/%s", (int)process, name);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    char block[1024];
    for (ssize_t length; (length = read(file, block, sizeof block)) > 0;)
        text_add_bytes(text, block, length);
    close(file);
}

/* A field of /proc/PID/stat as proc(5) numbers them, or 0. The second is a name, which may hold spaces. */
static int64_t process_number(pid_t process, int field)
{
    Text text = {0};
    read_process_file(process, "stat", &text);
    const char *at = strrchr(text_string(&text), ')');
    for (int passed = 2; at && passed < field; passed++)
        at = strchr(at + 1, ' ');
    int64_t number = at ? strtoll(at, NULL, 10) : 0;
    text_free(&text);
    return number;
}

/* /proc shows the environment with which a process began, so a shell that only exports it does not count. */
static bool began_with_layer(pid_t process)
{
    Text text = {0};
    read_process_file(process, "environ", &text);
    bool found = false;
    for (size_t at = 0; !found && at < text.length; at += strlen(text.bytes + at) + 1)
        found = strncmp(text.bytes + at, "LD_PRELOAD=", strlen("LD_PRELOAD=")) == 0 &&
                strstr(text.bytes + at, "glvet");
    text_free(&text);
    return found;
}

static int64_t nanoseconds(struct timespec time)
{
    return (int64_t)time.tv_sec * NANOSECONDS + time.tv_nsec;
}

bool launch_has_written(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    pid_t first = getpid();
    for (int i = 0; i < MOST_ANCESTORS; i++) {
        pid_t parent = (pid_t)process_number(first, STAT_PARENT);
        if (!parent || !began_with_layer(parent))
            break;
        first = parent;
    }
    /* The start is rounded up to its clock tick, in which the previous launch may still have written. */
    int64_t ticks = process_number(first, STAT_START_TIME);
    int64_t start = (ticks + 1) * (NANOSECONDS / sysconf(_SC_CLK_TCK));
    struct timespec since_boot;
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &since_boot);
    clock_gettime(CLOCK_REALTIME, &now);
    return ticks && nanoseconds(status.st_mtim) >= nanoseconds(now) - nanoseconds(since_boot) + start;
}

bool is_being_debugged(void)
{
    static const char label[] = "\nTracerPid:";
    Text text = {0};
    read_process_file(getpid(), "status", &text);
    const char *line = strstr(text_string(&text), label);
    bool has_tracer = line && strtol(line + strlen(label), NULL, 10) != 0;
    text_free(&text);
    return has_tracer;
}
