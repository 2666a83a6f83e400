/* Calls _exit where next to nothing else is safe, before its first GL call and after. */
#include <sched.h>
#include <signal.h>
#include <stdalign.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/loader/scene.h"
#include "tests/support/seccomp.h"

enum { ROOM = 1 << 16, STATUS = 7 };

static int leave(void *unused)
{
    (void)unused;
    _exit(STATUS);
}

static void leave_on_signal(int number)
{
    (void)number;
    _exit(STATUS);
}

static void expect_status(pid_t child)
{
    int status = 0;
    require(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == STATUS);
}

static void leave_in_every_way(void)
{
    static alignas(64) char stack[ROOM], blank_storage[ROOM];
    int flags = CLONE_VM | CLONE_VFORK | SIGCHLD;
    expect_status(clone(leave, stack + ROOM, flags, NULL));
    expect_status(clone(leave, stack + ROOM, flags | CLONE_SETTLS, NULL, NULL, blank_storage + ROOM / 2));
    expect_status(clone(leave, stack + ROOM, flags | CLONE_SETTLS, NULL, NULL, NULL));
    pid_t child = (pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
    if (!child) {
        allow_only(SYS_exit_group);
        _exit(STATUS);
    }
    expect_status(child);
}

int main(int count, char **arguments)
{
    leave_in_every_way();
    headless_start((HeadlessOptions){0});
    leave_in_every_way();
    glCopyTexImage2D(FAULTY_COPY);
    puts("all left");
    fflush(stdout);
    if (count > 1 && *arguments[1] == 'f')
        allow_only(SYS_exit_group);
    if (count > 1 && *arguments[1] == 's') {
        sigaction(SIGUSR1, &(struct sigaction){.sa_handler = leave_on_signal, .sa_flags = SA_NODEFER}, NULL);
        raise(SIGUSR1);
    }
    _exit(0);
}
