#include "tools/run/supervise.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tools/run/counts_file.h"
#include "tools/run/descendants.h"
#include "tools/run/program.h"
#include "tools/run/signal_probe.h"

enum { TICK_MILLISECONDS = 20, GRACE_TICKS = 2000 / TICK_MILLISECONDS };

static const struct timespec tick = {.tv_nsec = TICK_MILLISECONDS * 1000000L};

typedef struct Supervisor {
    sigset_t taken;
    int counts;
    SignalProbe probe;
    pid_t program; /* 0 once it has ended */
    int status;
    int passed_signal;     /* the latest */
    pid_t signalled_group; /* the process group that has had it already, or -1: 0 is one outside the PID
                              namespace */
} Supervisor;

/* What the program is to inherit, as glvet did. */
typedef struct Inheritance {
    sigset_t mask;
    struct sigaction on_child;
    pid_t parent;
} Inheritance;

static void become_program(const char *path, char **words, const Inheritance *inheritance, int report)
{
    /* SIGKILL cannot be passed on in any other way. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != inheritance->parent)
        _exit(EXIT_FAILURE);
    sigaction(SIGCHLD, &inheritance->on_child, NULL);
    sigprocmask(SIG_SETMASK, &inheritance->mask, NULL);
    execvp(path, words);
    int cause = errno;
    _exit(write(report, &cause, sizeof cause) < 0 ? EXIT_CANNOT_EXECUTE : EXIT_NOT_FOUND);
}

static void start(Supervisor *supervisor, const char *path, char **words)
{
    Inheritance inheritance = {.parent = getpid()};
    sigfillset(&supervisor->taken);
    sigdelset(&supervisor->taken, SIGTTIN);
    sigdelset(&supervisor->taken, SIGTTOU);
    sigprocmask(SIG_BLOCK, &supervisor->taken, &inheritance.mask);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &inheritance.on_child);
    /* A game whose launcher ends then becomes this process's child. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);

    int report[2];
    if (pipe2(report, O_CLOEXEC) != 0)
        program_failed(path, errno);
    supervisor->program = fork();
    if (supervisor->program < 0)
        program_failed(path, errno);
    if (supervisor->program == 0)
        become_program(path, words, &inheritance, report[1]);
    close(report[1]);
    int cause = 0;
    if (read(report[0], &cause, sizeof cause) > 0)
        program_failed(path, cause);
    close(report[0]);
}

/* The other end of a pipe must notice when the program closes its stdin or stdout. */
static void let_go_of_streams(void)
{
    int nothing = open("/dev/null", O_RDWR);
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    if (nothing > STDERR_FILENO)
        close(nothing);
}

/* Returns whether any child is left. */
static bool reap(Supervisor *supervisor)
{
    int status = 0;
    pid_t child = 0;
    while ((child = waitpid(-1, &status, WNOHANG)) > 0) {
        if (child == supervisor->program) {
            supervisor->program = 0;
            supervisor->status = status;
        }
    }
    return child == 0;
}

static void pass_signal(const Supervisor *supervisor, pid_t process, int number)
{
    if (getpgid(process) != supervisor->signalled_group)
        kill(process, number);
}

/* Sends a signal, unless it is 0, to the processes that still use GL. Returns whether there are any. */
static bool signal_users(const Supervisor *supervisor, int number)
{
    bool found = false;
    static ProcessCounts entry;
    for (size_t i = 0, count = counts_file_size(supervisor->counts); i < count; i++) {
        bool is_locked = counts_file_is_locked(supervisor->counts, i);
        found |= is_locked;
        if ((is_locked && !number) || !counts_file_read(supervisor->counts, i, &entry) ||
            (!is_locked && (entry.has_lock || entry.has_summarised)))
            continue;
        pid_t process = find_descendant(entry.process, entry.pid_namespace);
        /* Without its namespace an id may be another's: enough to wait for, until glvet is told to stop. */
        found |= process && (entry.pid_namespace || !supervisor->passed_signal);
        if (number && process && entry.pid_namespace)
            pass_signal(supervisor, process, number);
    }
    return found;
}

/* The terminal signals a whole process group, so the program has those already, as it has the ones that it
 * sent to its own group. A hangup goes to a session's leader alone. */
static bool is_for_passing(const Supervisor *supervisor, const siginfo_t *signal)
{
    if (signal->si_signo == SIGCHLD)
        return false;
    if (signal->si_code == SI_KERNEL)
        return signal->si_signo == SIGALRM || (signal->si_signo == SIGHUP && getsid(0) == getpid());
    return !supervisor->program || signal->si_pid != supervisor->program;
}

/* Waits for one signal, for ever when `limit` is null. */
static void take_signal(Supervisor *supervisor, const struct timespec *limit)
{
    siginfo_t signal;
    if (sigtimedwait(&supervisor->taken, &signal, limit) < 0)
        return;
    bool to_group = signal_probe_saw(&supervisor->probe, signal.si_signo);
    if (is_for_passing(supervisor, &signal)) {
        supervisor->passed_signal = signal.si_signo;
        supervisor->signalled_group = to_group ? getpgrp() : -1;
        if (supervisor->program)
            pass_signal(supervisor, supervisor->program, signal.si_signo);
        else
            signal_users(supervisor, signal.si_signo);
    }
    if (signal.si_signo == SIGTSTP)
        raise(SIGSTOP);
}

/* A launcher may leave the game running, perhaps before its first GL call. Daemons that it leaves are told
 * from such a game by not using GL soon. */
static void wait_for_users(Supervisor *supervisor)
{
    bool was_killed = WIFSIGNALED(supervisor->status);
    if (was_killed && WTERMSIG(supervisor->status) == supervisor->passed_signal)
        signal_users(supervisor, supervisor->passed_signal);
    for (int i = 0;
         !was_killed && i < GRACE_TICKS && !counts_file_entries(supervisor->counts) && reap(supervisor); i++)
        take_signal(supervisor, &tick);
    while (signal_users(supervisor, 0)) {
        take_signal(supervisor, &tick);
        reap(supervisor);
    }
}

/* Those of a game that crashed or was killed. A further signal ends the wait. */
static void wait_for_shaders(Supervisor *supervisor)
{
    supervisor->passed_signal = 0;
    while (counts_file_is_lent(supervisor->counts) && supervisor->passed_signal != SIGINT &&
           supervisor->passed_signal != SIGTERM)
        take_signal(supervisor, &tick);
}

int supervise(const char *path, char **words, int counts)
{
    Supervisor supervisor = {.counts = counts};
    start(&supervisor, path, words);
    let_go_of_streams();
    supervisor.probe = signal_probe_start(words);
    while (reap(&supervisor) && supervisor.program)
        take_signal(&supervisor, NULL);
    wait_for_users(&supervisor);
    wait_for_shaders(&supervisor);
    signal_probe_stop(&supervisor.probe);
    return supervisor.status;
}
