/* Changes its folder before its first GL call, and leaves in the way that its argument names. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/loader/scene.h"

int main(int count, char **arguments)
{
    require(count == 2 && chdir("/") == 0);
    headless_start((HeadlessOptions){0});
    for (int i = 0; i < 3; i++)
        glCopyTexImage2D(FAULTY_COPY);
    if (strcmp(arguments[1], "_exit") == 0)
        _exit(3);
    if (strcmp(arguments[1], "exec") == 0)
        execlp("sh", "sh", "-c", "exit 3", NULL);
    if (strcmp(arguments[1], "kill") == 0)
        raise(SIGKILL);
    return 3;
}
