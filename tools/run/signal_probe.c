#include "tools/run/signal_probe.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* timeout(1) signals its child, and a moment later the group. */
static bool take_soon(int number)
{
    static const struct timespec moment = {.tv_nsec = 10000000};
    sigset_t one;
    sigemptyset(&one);
    sigaddset(&one, number);
    return sigtimedwait(&one, NULL, &moment) == number;
}

/* A signal for all processes with glvet's name or command line must not look like one for the group. */
static void take_another_name(char **words)
{
    while (words[1])
        words++;
    memset(program_invocation_name, 0, (size_t)(*words + strlen(*words) - program_invocation_name));
    prctl(PR_SET_NAME, "signal-probe");
}

static void answer_questions(int socket)
{
    for (int number = 0; read(socket, &number, sizeof number) == sizeof number;) {
        bool seen = take_soon(number);
        send(socket, &seen, sizeof seen, MSG_NOSIGNAL);
    }
}

SignalProbe signal_probe_start(char **words)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return (SignalProbe){-1, -1};
    /* Like fork, but a plain waitpid, which asks whether the program has left children, does not count it. */
    pid_t process = (pid_t)syscall(SYS_clone, 0, 0, 0, 0, 0);
    if (process == 0) {
        close(ends[0]);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        take_another_name(words);
        answer_questions(ends[1]);
        _exit(EXIT_SUCCESS);
    }
    close(ends[1]);
    return (SignalProbe){process, ends[0]};
}

void signal_probe_stop(const SignalProbe *probe)
{
    if (probe->process > 0 && kill(probe->process, SIGKILL) == 0)
        waitpid(probe->process, NULL, __WALL);
    close(probe->socket);
}

bool signal_probe_saw(const SignalProbe *probe, int number)
{
    /* It may have been stopped with the group. */
    if (probe->process < 0 || number == SIGCHLD || number == SIGCONT || kill(probe->process, SIGCONT) != 0)
        return false;
    bool seen = false;
    if (send(probe->socket, &number, sizeof number, MSG_NOSIGNAL) < 0 ||
        read(probe->socket, &seen, sizeof seen) <= 0)
        return false;
    if (seen)
        take_soon(number);
    return seen;
}
