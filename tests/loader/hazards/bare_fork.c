/* Calls GL in a child that was made with no fork handlers. */
#include <signal.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/loader/scene.h"

int main(void)
{
    headless_start((HeadlessOptions){0});
    glColor3f(1, 0, 0);
    pid_t child = (pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
    glColor3f(0, 1, 0);
    if (!child)
        _exit(0);
    int status = 0;
    require(waitpid(child, &status, 0) == child && status == 0);
    return 0;
}
