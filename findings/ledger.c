#include "findings/ledger.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/memory.h"

/* Entries are mapped one by one, so each starts on a page, of any size in use. */
enum { ENTRY_SPACING = 64 * 1024, SEALS = F_SEAL_SHRINK | F_SEAL_SEAL };

_Static_assert(sizeof(LedgerEntry) <= ENTRY_SPACING, "entries must not overlap");

int ledger_create(Text *path)
{
    int created = memfd_create("glvet-ledger", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (created < 0)
        return -1;
    /* It must not take the place of a closed standard stream. */
    int ledger = fcntl(created, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(created);
    if (ledger < 0)
        return -1;
    fcntl(ledger, F_ADD_SEALS, SEALS);
    text_printf(path, "/proc/%d/fd/%d", (int)getpid(), ledger);
    return ledger;
}

size_t ledger_count(int ledger)
{
    struct stat status;
    return fstat(ledger, &status) == 0 ? status.st_size / ENTRY_SPACING : 0;
}

bool ledger_read(int ledger, size_t index, LedgerEntry *entry)
{
    return pread(ledger, entry, sizeof *entry, (off_t)index * ENTRY_SPACING) == sizeof *entry &&
           entry->process > 0;
}

static struct flock entry_lock(off_t offset)
{
    return (struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = offset, .l_len = 1};
}

bool ledger_is_in_use(int ledger, size_t index)
{
    struct flock lock = entry_lock((off_t)index * ENTRY_SPACING);
    return fcntl(ledger, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

/* Returns the new entry's offset, or -1. Appending is atomic, so processes need no lock. */
static off_t append_entry(int ledger)
{
    /* Passing the limit on the size of files would raise SIGXFSZ. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur / ENTRY_SPACING <= ledger_count(ledger))
        return -1;
    void *zeros = allocate(1, ENTRY_SPACING);
    bool is_written = write(ledger, zeros, ENTRY_SPACING) == ENTRY_SPACING;
    free(zeros);
    return is_written ? lseek(ledger, 0, SEEK_CUR) - ENTRY_SPACING : -1;
}

LedgerEntry *ledger_join(const char *path)
{
    int ledger = open(path, O_RDWR | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (ledger < 0)
        return NULL;
    /* After `run` has ended, its process id and so this path may be someone else's. */
    off_t offset = fcntl(ledger, F_GET_SEALS) == SEALS ? append_entry(ledger) : -1;
    LedgerEntry *entry = offset < 0
                             ? MAP_FAILED
                             : mmap(NULL, sizeof *entry, PROT_READ | PROT_WRITE, MAP_SHARED, ledger, offset);
    /* The mapping keeps the file open, so this lock lasts until the process ends or calls exec. */
    struct flock lock = entry_lock(offset);
    if (entry != MAP_FAILED)
        fcntl(ledger, F_OFD_SETLK, &lock);
    close(ledger);
    if (entry == MAP_FAILED)
        return NULL;
    entry->process = getpid();
    return entry;
}

void ledger_leave(LedgerEntry *entry)
{
    munmap(entry, sizeof *entry);
}
