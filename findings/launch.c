#include "findings/launch.h"

#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "findings/proc.h"

enum { NANOSECONDS = 1000000000, MOST_ANCESTORS = 64 };

/* /proc shows the environment with which a process began, so a shell that only exports it does not count. */
static bool began_with_layer(pid_t process)
{
    Text text = {0};
    proc_read(process, "environ", &text);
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
        pid_t parent = (pid_t)proc_stat(first, STAT_PARENT);
        if (!parent || !began_with_layer(parent))
            break;
        first = parent;
    }
    /* The start is rounded up to its clock tick, in which the previous launch may still have written. */
    int64_t ticks = proc_stat(first, STAT_START_TIME);
    int64_t start = (ticks + 1) * (NANOSECONDS / sysconf(_SC_CLK_TCK));
    struct timespec since_boot;
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &since_boot);
    clock_gettime(CLOCK_REALTIME, &now);
    return ticks && nanoseconds(status.st_mtim) >= nanoseconds(now) - nanoseconds(since_boot) + start;
}

bool is_being_debugged(void)
{
    Text status = {0};
    proc_read(PROC_SELF, "status", &status);
    bool has_tracer = proc_status(&status, "TracerPid") > 0;
    text_free(&status);
    return has_tracer;
}

/* It grows with each filter. Linux before 5.9 gives only the mode. Frees the text. */
static int64_t seccomp_level(Text *status, int64_t otherwise)
{
    int64_t level =
        status->length ? proc_status(status, "Seccomp") + proc_status(status, "Seccomp_filters") : otherwise;
    text_free(status);
    return level;
}

static int64_t own_level(void)
{
    Text status = {0};
    proc_read(PROC_SELF, "status", &status);
    return seccomp_level(&status, INT64_MAX);
}

static int64_t first_level;

bool is_known_to_be_confined(void)
{
    Text status = {0};
    proc_read_held(HELD_STATUS, &status);
    return seccomp_level(&status, INT64_MIN) > first_level;
}

bool has_confined_itself(void)
{
    static bool has_looked;
    static atomic_bool is_confined;
    if (!has_looked) {
        first_level = own_level();
        has_looked = true;
    } else if (!is_confined && (is_known_to_be_confined() || own_level() > first_level)) {
        is_confined = true;
    }
    return is_confined;
}
