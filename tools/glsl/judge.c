/* Starts the worker, asks it, and outlives it. All that reads shader text is in worker/, under its caps. */
#include "tools/glsl/judge.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "api/hash.h"
#include "tools/common/installation.h"
#include "tools/glsl/wire.h"

enum { MAX_WAIT_SECONDS = 15, MAX_FAILURES_IN_A_ROW = 5 };

typedef enum Trouble { NO_TROUBLE, MISSING, TOO_LONG, TOO_SLOW, CRASHED } Trouble;

/* A text that ended the worker. It is not tried again, under any target. */
typedef struct Failure {
    uint64_t hash;
    Trouble trouble;
    UT_hash_handle hh;
} Failure;

struct Judge {
    pid_t worker; /* or 0 */
    int socket;
    Failure *failures;
    int failures_in_a_row;
    Trouble lasting; /* once it has given up */
    Judgement judgement;
};

Judge *judge_create(void)
{
    return allocate(1, sizeof(Judge));
}

/* The worker gets no descriptor, signal setting or variable of ours, and no signal from our terminal. */
static bool spawn(pid_t *worker, char *path, int socket)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, socket, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawnattr_init(&attributes);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
    int error = posix_spawn(worker, path, &files, &attributes, (char *[]){path, NULL}, (char *[]){NULL});
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return !error;
}

static bool start_worker(Judge *judge)
{
    int ends[2];
    if (!library_folder() || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    Text path = {0};
    text_printf(&path, "%s/glvet-glslang", library_folder());
    bool has_started = spawn(&judge->worker, path.bytes, ends[1]);
    text_free(&path);
    close(ends[1]);
    if (!has_started) {
        judge->worker = 0;
        close(ends[0]);
        return false;
    }
    judge->socket = ends[0];
    struct timeval patience = {.tv_sec = MAX_WAIT_SECONDS};
    setsockopt(judge->socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(judge->socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    return true;
}

/* Returns why it had stopped answering. */
static Trouble end_worker(Judge *judge)
{
    char byte = 0;
    bool has_hung = recv(judge->socket, &byte, 1, MSG_DONTWAIT) < 0 && errno == EAGAIN;
    int status = 0;
    kill(judge->worker, SIGKILL);
    waitpid(judge->worker, &status, 0);
    close(judge->socket);
    judge->worker = 0;
    return has_hung || (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF) ? TOO_SLOW : CRASHED;
}

void judge_destroy(Judge *judge)
{
    if (!judge)
        return;
    if (judge->worker)
        end_worker(judge);
    HASH_FREE(judge->failures, free);
    judgement_free(&judge->judgement);
    free(judge);
}

static Trouble exchange(Judge *judge, const Request *request)
{
    bool is_fresh = !judge->worker;
    if (is_fresh && !start_worker(judge))
        return MISSING;
    if (request_send(judge->socket, request) && judgement_receive(judge->socket, &judge->judgement))
        return NO_TROUBLE;
    judgement_free(&judge->judgement);
    Trouble trouble = end_worker(judge);
    /* What earlier shaders left behind may be at fault, or someone may have killed it. */
    return trouble == CRASHED && !is_fresh ? exchange(judge, request) : trouble;
}

static Trouble known_trouble(const Judge *judge, const ShaderSource *source)
{
    if (source->length > (size_t)MAX_SOURCE_MIB << 20)
        return TOO_LONG;
    if (!judge->failures)
        return NO_TROUBLE;
    uint64_t hash = XXH3_64bits(source->text, source->length);
    Failure *failure = NULL;
    HASH_FIND(hh, judge->failures, &hash, sizeof hash, failure);
    return failure ? failure->trouble : NO_TROUBLE;
}

static Trouble try_request(Judge *judge, const Request *request)
{
    Trouble trouble = judge->lasting;
    for (size_t i = 0; !trouble && i < request->count; i++)
        trouble = known_trouble(judge, &request->sources[i]);
    if (trouble)
        return trouble;
    trouble = exchange(judge, request);
    judge->failures_in_a_row = trouble ? judge->failures_in_a_row + 1 : 0;
    if (trouble == MISSING || judge->failures_in_a_row == MAX_FAILURES_IN_A_ROW) {
        judge->lasting = trouble;
    } else if (trouble && !request->is_link) {
        Failure *failure = allocate(1, sizeof *failure);
        *failure = (Failure){XXH3_64bits(request->sources->text, request->sources->length), trouble};
        HASH_ADD(hh, judge->failures, hash, sizeof failure->hash, failure);
    }
    return trouble;
}

static const Judgement *ask(Judge *judge, const Request *request)
{
    judgement_free(&judge->judgement);
    Text reason = {0};
    switch (try_request(judge, request)) {
    case NO_TROUBLE:
        return &judge->judgement;
    case MISSING:
        text_add(&reason, "glslang is missing: lib/glvet/glvet-glslang cannot be started");
        break;
    case TOO_LONG:
        text_printf(&reason, "a source is longer than %d MiB", MAX_SOURCE_MIB);
        break;
    case TOO_SLOW:
        text_printf(&reason, "glslang took more than %d seconds", MAX_SHADER_SECONDS);
        break;
    case CRASHED:
        text_printf(&reason, "glslang crashed, or needed more than %d MiB", MAX_SHADER_MEMORY_MIB);
        break;
    }
    judge->judgement = (Judgement){VERDICT_NOT_CHECKED, reason.bytes};
    return &judge->judgement;
}

bool has_shading_language(const Target *target)
{
    return target_has(target, &(Feature){.gl = 20, .es = 20, .extensions = {EXTENSION_ARB_shader_objects}});
}

const Judgement *judge_shader(Judge *judge, const Target *target, const ShaderSource *source)
{
    return ask(judge, &(Request){*target, .count = 1, .sources = source});
}

const Judgement *judge_link(Judge *judge, const Target *target, const ShaderSource *sources, size_t count,
                            bool separable)
{
    return ask(judge, &(Request){*target, true, separable, count, sources});
}
