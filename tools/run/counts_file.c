#include "tools/run/counts_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#define FOLDER_PREFIX "glvet-ledger-"

/* Far above the numbers that a program expects from its own calls to open, and within the reach of select. */
enum { WANTED_DESCRIPTOR = 690 };

static Text path;

static void remove_with_folder(char *file)
{
    char *slash = strrchr(file, '/');
    if (!slash)
        return;
    unlink(file);
    *slash = '\0';
    rmdir(file);
}

static void remove_counts_file(void)
{
    if (path.length)
        remove_with_folder(path.bytes);
    text_free(&path);
}

/* A run holds a lock on its folder from before there is a file in it. */
static void remove_those_of_killed_runs(const char *parent)
{
    Text pattern = {0};
    text_printf(&pattern, "%s/" FOLDER_PREFIX "*/*", parent);
    glob_t found = {0};
    glob(pattern.bytes, GLOB_NOSORT, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *file = found.gl_pathv[i];
        text_clear(&pattern);
        text_add_bytes(&pattern, file, strrchr(file, '/') - file);
        int folder = open(pattern.bytes, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
        struct stat status;
        if (folder < 0)
            continue;
        if (fstat(folder, &status) == 0 && status.st_uid == geteuid() &&
            flock(folder, LOCK_EX | LOCK_NB) == 0)
            remove_with_folder(file);
        close(folder);
    }
    globfree(&found);
    text_free(&pattern);
}

/* It must not take the place of a closed standard stream. */
static int move_descriptor(int descriptor, int command, int lowest)
{
    if (descriptor < 0)
        return -1;
    int moved = fcntl(descriptor, command, lowest);
    close(descriptor);
    return moved;
}

/* The room is taken now, since a page that finds none later raises SIGBUS in the program. */
static int make_room(int file)
{
    if (file < 0)
        return -1;
    sighandler_t before = signal(SIGXFSZ, SIG_IGN);
    int cause = posix_fallocate(file, 0, COUNTS_FIRST_SIZE);
    signal(SIGXFSZ, before);
    if (!cause)
        return file;
    close(file);
    errno = cause;
    return -1;
}

/* A program may change its user, so anyone may open the file who knows its name. That is a secret, in a
 * folder that others cannot list. */
static int create_in(const char *parent)
{
    remove_those_of_killed_runs(parent);
    uint64_t secret[2];
    text_printf(&path, "%s/" FOLDER_PREFIX "XXXXXX", parent);
    if (getrandom(secret, sizeof secret, 0) != sizeof secret || !mkdtemp(path.bytes)) {
        text_free(&path);
        return -1;
    }
    int folder =
        move_descriptor(open(path.bytes, O_RDONLY | O_DIRECTORY), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    text_printf(&path, "/%016" PRIx64 "%016" PRIx64, secret[0], secret[1]);
    bool is_ready = folder >= 0 && flock(folder, LOCK_EX) == 0 && fchmod(folder, 0711) == 0;
    int file = is_ready ? make_room(open(path.bytes, O_RDWR | O_CREAT | O_EXCL, 0600)) : -1;
    if (file >= 0) {
        fchmod(file, 0666);
        return file;
    }
    remove_counts_file();
    if (folder >= 0)
        close(folder);
    return -1;
}

int counts_file_create(Text *address)
{
    atexit(remove_counts_file);
    int file = create_in("/dev/shm");
    if (file < 0)
        file = create_in("/tmp");
    if (file < 0)
        file = make_room(memfd_create("glvet-ledger", 0));
    struct rlimit limit;
    bool is_tight = getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < FD_SETSIZE;
    int counts = move_descriptor(file, F_DUPFD, is_tight ? (int)limit.rlim_cur * 3 / 4 : WANTED_DESCRIPTOR);
    struct stat status;
    if (counts < 0 || fstat(counts, &status) != 0)
        return -1;
    text_printf(address, COUNTS_ADDRESS_FORMAT, counts, (uint64_t)status.st_dev, (uint64_t)status.st_ino,
                text_string(&path));
    return counts;
}

static CountsHeader read_header(int counts)
{
    CountsHeader header;
    return pread(counts, &header, sizeof header, 0) == sizeof header ? header : (CountsHeader){0};
}

size_t counts_file_entries(int counts)
{
    CountsHeader header = read_header(counts);
    return (size_t)header.spares_asked_for + header.entries_added;
}

size_t counts_file_left_out(int counts)
{
    CountsHeader header = read_header(counts);
    return header.spares_asked_for > COUNTS_SPARES ? header.spares_asked_for - COUNTS_SPARES : 0;
}

size_t counts_file_size(int counts)
{
    struct stat status;
    return fstat(counts, &status) == 0 && status.st_size ? (status.st_size - 1) / COUNTS_SPACING : 0;
}

bool counts_file_read(int counts, size_t index, ProcessCounts *entry)
{
    return pread(counts, entry, sizeof *entry, shared_counts_offset(index)) == sizeof *entry &&
           entry->process > 0;
}

static bool is_locked_at(int counts, int64_t offset)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = offset, .l_len = 1};
    return fcntl(counts, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

bool counts_file_is_locked(int counts, size_t index)
{
    return is_locked_at(counts, shared_counts_offset(index));
}

bool counts_file_is_lent(int counts)
{
    return is_locked_at(counts, 0);
}
