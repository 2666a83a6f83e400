#include "tools/run/descendants.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "findings/proc.h"

static bool is_descendant(pid_t process)
{
    do
        process = (pid_t)proc_stat(process, STAT_PARENT);
    while (process && process != getpid());
    return process != 0;
}

static bool is_known_as(pid_t process, pid_t own_id, uint64_t pid_namespace)
{
    Text status = {0};
    proc_read(process, "status", &status);
    bool has_id = proc_status(&status, "NSpid") == own_id;
    text_free(&status);
    return has_id && (!pid_namespace || proc_pid_namespace(process) == pid_namespace);
}

pid_t find_descendant(pid_t own_id, uint64_t pid_namespace)
{
    /* A /proc that was mounted for another namespace says nothing of the ids here. */
    bool has_proc = proc_stat(PROC_SELF, STAT_ID) == getpid();
    if (pid_namespace && pid_namespace == proc_pid_namespace(PROC_SELF))
        return (has_proc ? is_descendant(own_id) : kill(own_id, 0) == 0) ? own_id : 0;
    DIR *processes = has_proc ? opendir("/proc") : NULL;
    if (!processes)
        return 0;
    pid_t found = 0;
    for (struct dirent *entry = NULL; !found && (entry = readdir(processes));) {
        pid_t process = (pid_t)strtol(entry->d_name, NULL, 10);
        if (process && is_known_as(process, own_id, pid_namespace) && is_descendant(process))
            found = process;
    }
    closedir(processes);
    return found;
}
