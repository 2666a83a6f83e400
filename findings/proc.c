#include "findings/proc.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "findings/output.h"

typedef struct Path {
    char text[64];
} Path;

static Path path_of(pid_t process, const char *name)
{
    Path path;
    if (process == PROC_SELF)
        snprintf(path.text, sizeof path.text, "/proc/thread-self/%s", name);
    else
        snprintf(path.text, sizeof path.text, "/proc/%d/%s", (int)process, name);
    return path;
}

static void read_to_end(int file, Text *text)
{
    char block[2048];
    for (ssize_t length; (length = read(file, block, sizeof block)) > 0;)
        text_add_bytes(text, block, length);
}

void proc_read(pid_t process, const char *name, Text *text)
{
    int file = open(path_of(process, name).text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    read_to_end(file, text);
    close(file);
}

static Output held[HELD_COUNT];

void proc_hold_files(void)
{
    static const char *const names[HELD_COUNT] = {"maps", "status"};
    for (HeldFile each = 0; each < HELD_COUNT; each++)
        output_take(&held[each], open(path_of(PROC_SELF, names[each]).text, O_RDONLY | O_CLOEXEC));
}

void proc_read_held(HeldFile file, Text *text)
{
    /* Not pread, which a filter that allows read need not allow. */
    if (output_is_intact(&held[file]) && lseek(held[file].descriptor, 0, SEEK_SET) == 0)
        read_to_end(held[file].descriptor, text);
}

int64_t proc_stat(pid_t process, StatField field)
{
    Text text = {0};
    proc_read(process, "stat", &text);
    /* The second field is a name, which may hold spaces. */
    const char *at = field == STAT_ID ? text_string(&text) : strrchr(text_string(&text), ')');
    for (StatField passed = 2; at && passed < field; passed++)
        at = strchr(at + 1, ' ');
    int64_t number = at ? strtoll(at, NULL, 10) : 0;
    text_free(&text);
    return number;
}

int64_t proc_status(const Text *status, const char *label)
{
    char start[64];
    snprintf(start, sizeof start, "\n%s:\t", label);
    const char *line = strstr(text_string(status), start);
    return line ? strtoll(memrchr(line, '\t', 1 + strcspn(line + 1, "\n")), NULL, 10) : -1;
}

uint64_t proc_pid_namespace(pid_t process)
{
    struct stat status;
    return stat(path_of(process, "ns/pid").text, &status) == 0 ? status.st_ino : 0;
}
