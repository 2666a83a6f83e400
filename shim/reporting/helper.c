#include "shim/reporting/helper.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/memory.h"
#include "findings/proc.h"
#include "shim/runtime/modules.h"

enum { STACK_SIZE = 64 * 1024, MOST_DESCRIPTORS = 65536 };

typedef struct Launch {
    const char **argv, **environment;
    const int *descriptors;
    char *stacks;             /* one for each of the two new processes */
    __typeof__(&clone) clone; /* libc's own: a sanitizer's would take the game for the child of a fork */
    int error;
} Launch;

/* The kernel's name for this library, which holds after a chdir and has no symbolic link in it. */
static bool find_mapped_library(char path[PATH_MAX])
{
    Text maps = {0};
    proc_read(PROC_SELF, "maps", &maps);
    uintptr_t here = (uintptr_t)find_mapped_library;
    bool found = false;
    char *rest = maps.bytes;
    for (const char *line = NULL; !found && (line = strsep(&rest, "\n"));) {
        char *dash = NULL;
        const char *name = strchr(line, '/');
        found = name && strtoumax(line, &dash, 16) <= here && here < strtoumax(dash + 1, NULL, 16);
        if (found)
            snprintf(path, PATH_MAX, "%s", name);
    }
    text_free(&maps);
    return found;
}

static void cut_last_name(char *path)
{
    char *slash = strrchr(path, '/');
    *(slash ? slash : path) = '\0';
}

const char *helper_path(void)
{
    static char path[PATH_MAX];
    if (path[0])
        return path;
    char folder[PATH_MAX] = "";
    Dl_info library;
    if (!find_mapped_library(folder) && !(dladdr(path, &library) && realpath(library.dli_fname, folder)))
        folder[0] = '\0';

    /* PREFIX/lib/glvet/libglvet.so, or that in a folder for one architecture */
    cut_last_name(folder);
    const char *last = strrchr(folder, '/');
    for (int levels = last && strcmp(last, "/glvet") == 0 ? 2 : 3; levels > 0; levels--)
        cut_last_name(folder);
    snprintf(path, sizeof path, "%.*s/bin/glvet", PATH_MAX - (int)sizeof "/bin/glvet", folder);
    return path;
}

static size_t count_words(const char *const *words)
{
    size_t count = 0;
    while (words && words[count])
        count++;
    return count;
}

/* Leaves out the loader's variables: besides the preload, they may select a game's own, older libraries. */
static const char **helper_environment(void)
{
    size_t count = count_words((const char *const *)environ);
    const char **kept = allocate(count + 1, sizeof *kept);
    for (size_t from = 0, to = 0; from < count; from++)
        if (strncmp(environ[from], "LD_", 3) != 0)
            kept[to++] = environ[from];
    return kept;
}

/* Until execve, the functions below share the game's memory. They make their system calls directly, since
 * another preloaded library may have wrapped libc's with code that allocates or takes a lock. */

static int move_out_of_the_way(int descriptor)
{
    if (descriptor < 0)
        descriptor = (int)syscall(SYS_openat, AT_FDCWD, "/dev/null", O_RDWR | O_CLOEXEC);
    return (int)syscall(SYS_fcntl, descriptor, F_DUPFD, HELPER_DESCRIPTORS);
}

static void arrange_descriptors(const Launch *launch)
{
    int sources[HELPER_DESCRIPTORS];
    for (int target = 0; target < HELPER_DESCRIPTORS; target++)
        sources[target] = move_out_of_the_way(launch->descriptors[target]);
    for (int target = 0; target < HELPER_DESCRIPTORS; target++)
        syscall(SYS_dup3, sources[target], target, 0);
#ifdef SYS_close_range
    if (syscall(SYS_close_range, HELPER_DESCRIPTORS, ~0U, 0) == 0)
        return;
#endif
    for (int descriptor = HELPER_DESCRIPTORS; descriptor < MOST_DESCRIPTORS; descriptor++)
        syscall(SYS_close, descriptor);
}

static int become_helper(void *argument)
{
    Launch *launch = argument;
    syscall(SYS_setsid);
    arrange_descriptors(launch);
    syscall(SYS_execve, launch->argv[0], launch->argv, launch->environment);
    launch->error = errno;
    return EXIT_FAILURE;
}

/* Like vfork, it returns once the child has called execve or ended. The child is made without an exit signal,
 * which hides it from SIGCHLD and from an ordinary wait. */
static pid_t run_hidden(int (*function)(void *), Launch *launch, char *stack)
{
    pid_t child = launch->clone(function, stack + STACK_SIZE, CLONE_VM | CLONE_VFORK, launch);
    if (child < 0)
        launch->error = errno;
    return child;
}

/* execve brings SIGCHLD back, so the helper needs a parent other than the game: one that ends at once. */
static int become_parent(void *argument)
{
    Launch *launch = argument;
    run_hidden(become_helper, launch, launch->stacks + STACK_SIZE);
    return EXIT_SUCCESS;
}

int helper_start_with(const char *const *arguments, const int descriptors[HELPER_DESCRIPTORS])
{
    size_t count = count_words(arguments);
    Launch launch = {.argv = allocate(count + 2, sizeof(char *)),
                     .environment = helper_environment(),
                     .descriptors = descriptors,
                     .clone = symbol_in_libc("clone"),
                     .stacks = allocate(2, STACK_SIZE)};
    launch.argv[0] = helper_path();
    memcpy(launch.argv + 1, arguments, count * sizeof *arguments);

    /* No handler of the game's may run in the new processes. The helper inherits the mask and keeps it: it
     * ends when the game has, and not on a signal that was meant for both. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &before);
    pid_t parent = run_hidden(become_parent, &launch, launch.stacks);
    if (parent > 0)
        syscall(SYS_wait4, parent, NULL, __WCLONE, NULL);
    sigprocmask(SIG_SETMASK, &before, NULL);

    free(launch.argv);
    free(launch.environment);
    free(launch.stacks);
    return launch.error;
}

int helper_start(const char *const *arguments, int input, int output)
{
    /* In a game that has closed its stderr, that number may by now be any file. */
    bool has_stderr = fcntl(STDERR_FILENO, F_GETFD) == 0 && input != STDERR_FILENO && output != STDERR_FILENO;
    return helper_start_with(arguments, (const int[]){input, output, has_stderr ? STDERR_FILENO : -1, -1});
}

time_t helper_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec;
}
