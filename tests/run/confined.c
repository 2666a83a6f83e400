/* Shuts itself in as a browser's processes do, by the steps that its arguments name, and makes a GL mistake.
 */
#include <GL/gl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/headless.h"
#include "tests/support/seccomp.h"

static void require(bool has_worked, const char *step)
{
    if (has_worked)
        return;
    perror(step);
    exit(EXIT_FAILURE);
}

static void install_filter(void)
{
    static const unsigned calls[] = {SYS_execve,    SYS_socket,       SYS_socketpair, SYS_setsid,
                                     SYS_wait4,     SYS_shmget,       SYS_shmat,      SYS_shmctl,
                                     SYS_fallocate, SYS_rt_sigpending};
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++)
        forbid(calls[i]);
}

/* Each of `count` children goes on with the steps, one after the other. */
static void fork_children(long count)
{
    int status = 0;
    for (long i = 0; i < count && !status; i++) {
        if (fork() == 0)
            return;
        wait(&status);
    }
    exit(status ? EXIT_FAILURE : EXIT_SUCCESS);
}

static void take_step(const char *step)
{
    static Headless headless;
    if (strcmp(step, "context") == 0)
        headless = headless_start((HeadlessOptions){.width = 16, .height = 16});
    else if (strcmp(step, "mistake") == 0)
        glEnd();
    else if (strcmp(step, "swap") == 0)
        eglSwapBuffers(headless.display, headless.surface);
    else if (strcmp(step, "seccomp") == 0)
        install_filter();
    else if (strcmp(step, "unshare") == 0)
        require(unshare(CLONE_NEWUSER | CLONE_NEWPID | CLONE_NEWNET | CLONE_NEWIPC) == 0, step);
    else if (strcmp(step, "chroot") == 0)
        require(chroot(".") == 0, step);
    else if (strcmp(step, "close") == 0)
        closefrom(STDERR_FILENO + 1);
    else if (strcmp(step, "wait") == 0)
        require(puts("waiting") > 0 && fflush(stdout) == 0 && pause() == 0, step);
    else
        fork_children(strtol(step, NULL, 10));
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        take_step(argv[i]);
    puts("done");
    return EXIT_SUCCESS;
}
