/* Runs a command as a container would that refuses userfaultfd. */
#include <errno.h>

#include "tests/support/seccomp.h"

int main(int argc, char **argv)
{
    filter_calls(SYS_userfaultfd, SECCOMP_RET_ERRNO | EPERM, SECCOMP_RET_ALLOW);
    return argc > 1 ? execvp(argv[1], argv + 1) : EXIT_FAILURE;
}
