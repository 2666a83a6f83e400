/* No one way to the shared counts passes every sandbox:
 *
 *   the inherited descriptor   passes any namespace and change of user, but a launcher may close it
 *   the path                   needs the same /dev/shm or /tmp
 *   an ancestor's descriptor   needs /proc, and an ancestor of the same user inside the sandbox
 *   the mapping made at load   passes all that a program and its forks do to themselves, seccomp included
 */
#include "findings/shared_counts.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/memory.h"
#include "findings/launch.h"
#include "findings/output.h"
#include "findings/proc.h"

_Static_assert(sizeof(ProcessCounts) <= COUNTS_SPACING, "entries must not overlap");

static struct {
    int descriptor;
    uint64_t device, inode;
    const char *path;     /* null until the address is read */
    CountsHeader *header; /* and the spares; or null */
    pid_t loaded_in;
    uint64_t pid_namespace; /* of that process */
    int64_t entry_offset;   /* of this process's entry, or 0 */
} shared;

static uint64_t take_number(const char **address)
{
    char *end = NULL;
    uint64_t number = strtoull(*address, &end, 10);
    *address = end + (*end == ':');
    return number;
}

static bool is_counts_file(const struct stat *status)
{
    return S_ISREG(status->st_mode) && status->st_dev == shared.device && status->st_ino == shared.inode;
}

static bool leads_to_counts_file(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && is_counts_file(&status);
}

/* It looks first, since to open a device or a pipe of the program's would have effects. */
static int open_path(const char *path)
{
    struct stat status;
    bool is_there = stat(path, &status) == 0 && is_counts_file(&status);
    return is_there ? open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK) : -1;
}

/* Unlike the inherited descriptor, what this returns is shared with nobody, and so can carry a lock. */
static int open_afresh(void)
{
    int file = open_path(shared.path);
    pid_t process = file < 0 ? (pid_t)proc_stat(PROC_SELF, STAT_ID) : 0;
    for (; file < 0 && process; process = (pid_t)proc_stat(process, STAT_PARENT)) {
        char path[64];
        snprintf(path, sizeof path, "/proc/%d/fd/%d", (int)process, shared.descriptor);
        file = open_path(path);
    }
    return file;
}

static void *map(int file, int64_t offset, size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, (off_t)offset);
    return memory == MAP_FAILED ? NULL : memory;
}

void shared_counts_open(const char *address)
{
    if (shared.path)
        return;
    shared.descriptor = (int)take_number(&address);
    shared.device = take_number(&address);
    shared.inode = take_number(&address);
    shared.path = copy_string(address);
    shared.loaded_in = getpid();
    shared.pid_namespace = proc_pid_namespace(PROC_SELF);
    if (leads_to_counts_file(shared.descriptor)) {
        shared.header = map(shared.descriptor, 0, COUNTS_FIRST_SIZE);
        return;
    }
    int file = open_afresh();
    if (file < 0)
        return;
    shared.header = map(file, 0, COUNTS_FIRST_SIZE);
    /* This program may be the one that makes a sandbox. If it has the number in use, it keeps it. */
    int copy = fcntl(file, F_DUPFD, shared.descriptor);
    if (copy >= 0 && copy != shared.descriptor)
        close(copy);
    close(file);
}

static ProcessCounts *add_entry(int file, bool can_lock)
{
    int64_t offset = shared_counts_offset(COUNTS_SPARES + shared.header->entries_added++);
    /* Passing the limit on the size of files would raise SIGXFSZ, and a page with no room behind it SIGBUS.
     */
    struct rlimit limit;
    if ((getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < (uint64_t)offset + sizeof(ProcessCounts)) ||
        posix_fallocate(file, (off_t)offset, sizeof(ProcessCounts)) != 0)
        return NULL;
    ProcessCounts *entry = map(file, offset, sizeof *entry);
    shared.entry_offset = entry ? offset : 0;
    /* The mapping keeps the file open, so this lock lasts until the process ends or calls exec. */
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)offset, .l_len = 1};
    if (entry && can_lock)
        entry->has_lock = fcntl(file, F_OFD_SETLK, &lock) == 0;
    return entry;
}

static ProcessCounts *add_entry_by_any_way(void)
{
    int file = open_afresh();
    if (file < 0)
        return leads_to_counts_file(shared.descriptor) ? add_entry(shared.descriptor, false) : NULL;
    ProcessCounts *entry = add_entry(file, true);
    close(file);
    return entry;
}

static ProcessCounts *take_spare(void)
{
    uint32_t index = shared.header->spares_asked_for++;
    shared.entry_offset = index < COUNTS_SPARES ? shared_counts_offset(index) : 0;
    return shared.entry_offset ? (ProcessCounts *)((char *)shared.header + shared.entry_offset) : NULL;
}

static void say_left_out(void)
{
    Text line = {0};
    text_printf(&line,
                "glvet: process %d cannot reach glvet run, which has ended or is outside its sandbox, so its "
                "findings may not count towards the exit status\n",
                (int)getpid());
    Output output;
    output_open_stderr(&output);
    output_write(&output, &line);
    output_close(&output);
    text_free(&line);
}

ProcessCounts *shared_counts_join(const char *address)
{
    shared_counts_open(address);
    bool is_free = !has_confined_itself();
    ProcessCounts *entry = shared.header && is_free ? add_entry_by_any_way() : NULL;
    if (shared.header && !entry)
        entry = take_spare();
    if (!entry) {
        say_left_out();
        return NULL;
    }
    if (getpid() == shared.loaded_in)
        entry->pid_namespace = shared.pid_namespace;
    else if (is_free)
        entry->pid_namespace = proc_pid_namespace(PROC_SELF);
    atomic_thread_fence(memory_order_release);
    entry->process = getpid();
    return entry;
}

void shared_counts_leave(ProcessCounts *entry)
{
    bool is_spare = (uintptr_t)entry - (uintptr_t)shared.header < COUNTS_FIRST_SIZE;
    if (!is_spare)
        munmap(entry, sizeof *entry);
}

static void set_helper_lock(int descriptor, short type)
{
    fcntl(descriptor, F_OFD_SETLK, &(struct flock){.l_type = type, .l_whence = SEEK_SET, .l_len = 1});
}

int shared_counts_lend(int64_t *entry_offset)
{
    *entry_offset = shared.entry_offset;
    if (!shared.entry_offset)
        return -1;
    int file = open_afresh();
    if (file < 0)
        return leads_to_counts_file(shared.descriptor) ? fcntl(shared.descriptor, F_DUPFD_CLOEXEC, 0) : -1;
    set_helper_lock(file, F_RDLCK);
    return file;
}

ProcessCounts *shared_counts_borrow(int descriptor, int64_t entry_offset)
{
    return entry_offset ? map(descriptor, entry_offset, sizeof(ProcessCounts)) : NULL;
}

/* To close it would not do, if the game forked while it had the descriptor. */
void shared_counts_give_back(int descriptor)
{
    set_helper_lock(descriptor, F_UNLCK);
}
