#include "tools/browse/terminal.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/names.h"
#include "tools/common/options.h"

static pid_t pager;

static void wait_for_pager(void)
{
    fflush(stdout);
    close(STDOUT_FILENO);
    /* Ctrl-C is now the pager's: to leave first would give the terminal back to the shell under it. */
    signal(SIGINT, SIG_IGN);
    waitpid(pager, NULL, 0);
}

void pager_start(void)
{
    const char *command = getenv("PAGER");
    int ends[2];
    if (!isatty(STDOUT_FILENO) || (command && !*command) || pipe2(ends, O_CLOEXEC) != 0)
        return;
    setenv("LESS", "FRX", false);
    char *arguments[] = {
        "sh", "-c", (char *)(command ? command : "command -v less >/dev/null && exec less; exec cat"), NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    if (posix_spawn(&pager, "/bin/sh", &actions, NULL, arguments, environ) == 0) {
        dup2(ends[1], STDOUT_FILENO);
        atexit(wait_for_pager);
    }
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    close(ends[1]);
}

bool colour_wanted(const char *when)
{
    if (when && name_equals(when, "always"))
        return true;
    if (when && name_equals(when, "never"))
        return false;
    if (when && !name_equals(when, "auto"))
        die("--color takes auto, always or never, not \"%s\"", when);
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0);
}

const char *colour_code(bool enabled, Colour colour)
{
    static const char *const codes[] = {
        [COLOUR_PLAIN] = "\033[0m", [COLOUR_FAINT] = "\033[2m",  [COLOUR_BOLD] = "\033[1m",
        [COLOUR_RED] = "\033[31m",  [COLOUR_GREEN] = "\033[32m", [COLOUR_CYAN] = "\033[36m",
    };
    return enabled ? codes[colour] : "";
}
