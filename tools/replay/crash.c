#include "tools/replay/crash.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "tools/commands.h"

enum { STACK_SIZE = 64 * 1024, MESSAGE_SIZE = 512 };

static const struct {
    int number;
    const char *name;
} fatal_signals[] = {
    {SIGSEGV, "SIGSEGV"}, {SIGBUS, "SIGBUS"}, {SIGILL, "SIGILL"}, {SIGFPE, "SIGFPE"}, {SIGABRT, "SIGABRT"},
};

static const Call *watched;

/* snprintf takes no lock and no memory for these conversions. */
static void report_crash(int number)
{
    const char *name = "";
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (fatal_signals[i].number == number)
            name = fatal_signals[i].name;
    char message[MESSAGE_SIZE];
    int length =
        snprintf(message, sizeof message, "glvet: the driver crashed with %s at call %" PRIu64 ", %s%s\n",
                 name, watched->n, watched->n ? functions[watched->function].name : "before the first",
                 watched->unfinished ? ", where the traced program ended too" : "");
    ssize_t written = write(STDERR_FILENO, message, (size_t)length);
    (void)written;
    _exit(EXIT_TROUBLE);
}

void crash_watch(const Call *call)
{
    static char stack[STACK_SIZE];
    watched = call;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    const struct sigaction action = {.sa_handler = report_crash, .sa_flags = SA_ONSTACK};
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i].number, &action, NULL);
}
