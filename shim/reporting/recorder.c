#include "shim/reporting/recorder.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "api/memory.h"
#include "findings/launch.h"
#include "shim/reporting/helper.h"
#include "shim/runtime/forks.h"
#include "shim/runtime/messages.h"
#include "trace/ring/records.h"

static struct {
    Ring ring;
    pid_t owner;
    uint64_t last_record; /* the number of the call that it began, or 0 */
    char path[PATH_MAX];
} recorder;

static char run[64];

static const char *find_variable(const char *prefix, size_t *count)
{
    const char *value = NULL;
    for (*count = 0; environ && environ[*count]; ++*count)
        if (!value && strncmp(environ[*count], prefix, strlen(prefix)) == 0)
            value = environ[*count] + strlen(prefix);
    return value && *value ? value : NULL;
}

/* The first process of a traced run names the run for its descendants, so that none of them overwrites the
 * trace of another. It leaves getenv and setenv alone, since a shell has its own, which do not work this
 * early. */
void recorder_prepare(void)
{
    static char variable[sizeof "GLVET_RUN=" + sizeof run];
    size_t count = 0;
    const char *inherited = find_variable("GLVET_RUN=", &count);
    if (inherited) {
        snprintf(run, sizeof run, "%s", inherited);
    } else if (find_variable("GLVET_TRACE=", &count)) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        snprintf(run, sizeof run, "%d-%lld.%09ld", getpid(), (long long)now.tv_sec, now.tv_nsec);
        snprintf(variable, sizeof variable, "GLVET_RUN=%s", run);
        char **extended = allocate(count + 2, sizeof *extended);
        memcpy(extended, environ, count * sizeof *extended);
        extended[count] = variable;
        environ = extended;
    }
}

/* The writer answers once it has locked a file, with that file's path, or with an empty one when it has
 * failed and said why. */
static bool await_writer(int channel)
{
    ssize_t length = 0;
    do
        length = recv(channel, recorder.path, sizeof recorder.path - 1, 0);
    while (length < 0 && errno == EINTR);
    if (length <= 0)
        say_later("no trace is written: %s ended before it was ready", helper_path());
    return length > 0 && recorder.path[0];
}

static bool start_writer(int file, const char *path, const char *targets, bool driver_errors)
{
    char ring[16];
    char pid[16];
    snprintf(ring, sizeof ring, "%d", recorder.ring.id);
    snprintf(pid, sizeof pid, "%d", recorder.owner);
    const char *arguments[] = {
        "writer", ring, pid, run, path, targets ? targets : "auto", driver_errors ? "on" : "off", NULL};

    int channel[2] = {-1, -1};
    int error = socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, channel) == 0
                    ? helper_start(arguments, channel[1], file)
                    : errno;
    close(channel[1]);
    if (error)
        say_later("no trace is written: cannot start %s: %s", helper_path(), strerror(error));
    bool ready = !error && await_writer(channel[0]);
    close(channel[0]);
    return ready;
}

bool recorder_start(const char *path, const char *targets, bool driver_errors)
{
    recorder.last_record = 0;
    recorder.owner = getpid();
    if (has_confined_itself()) {
        say_later("no trace is written of process %d, which is in a sandbox of its own making",
                  recorder.owner);
        return false;
    }
    /* Opened here, where a path like /dev/fd/63 has its meaning. Only the writer may empty it. */
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOCTTY, 0666);
    if (file < 0)
        say_later("cannot write the trace %s: %s", path, strerror(errno));
    else if (!ring_create(&recorder.ring))
        say_later("no trace is written: cannot get shared memory: %s", strerror(errno));
    else if (start_writer(file, path, targets, driver_errors))
        uninherited.recording = true;
    else
        ring_detach(&recorder.ring);
    if (file >= 0)
        close(file);
    return uninherited.recording;
}

void recorder_check_writer(void)
{
    const RingMemory *memory = recorder.ring.memory;
    if (!uninherited.recording || (!memory->abandoned && ring_has_peer(&recorder.ring)))
        return;
    uninherited.recording = false;
    if (!memory->abandoned)
        say_later("the trace writer died, and the program goes on: %s ends at call %" PRIu64, recorder.path,
                  (uint64_t)memory->last_call);
}

void recorder_begin(uint32_t thread, const Call *call, bool is_again)
{
    if (!uninherited.recording)
        return;
    record_call(&recorder.ring, thread, call);
    recorder.last_record = is_again ? 0 : call->n;
    /* A quiet program may take minutes to notice through the ring. */
    if (recorder.ring.broken || function_ends_frame(call->function, false))
        recorder_check_writer();
}

void recorder_end(uint32_t thread, const Call *call)
{
    if (!uninherited.recording)
        return;
    record_outcome(&recorder.ring, thread, call, recorder.last_record == call->n);
    recorder.last_record = 0;
}

void recorder_fact(uint32_t thread, uint64_t before_call, const Fact *fact)
{
    if (!uninherited.recording)
        return;
    record_fact(&recorder.ring, thread, before_call, fact);
    recorder.last_record = 0;
}

void recorder_await_writer(void)
{
    if (uninherited.recording)
        ring_await_storing(&recorder.ring);
}
