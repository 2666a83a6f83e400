/* A file that `glvet run` makes, and in which each process that uses GL has an entry that it
 * keeps up to date. From it `run` learns of errors, however a process ends. This is its layout and the
 * layer's side. */
#pragma once

#include <inttypes.h>
#include <stdatomic.h>

#include "findings/tally.h"
#include "findings/under_way.h"

/* Laid out alike in 32-bit and 64-bit processes. */
typedef struct ProcessCounts {
    Tally tally;
    uint64_t pid_namespace; /* in which `process` is the id, or 0 when unknown */
    int32_t process;        /* 0 until the entry is ready */
    int32_t has_lock;       /* on the entry's first byte, for as long as the process runs this program */
    int32_t has_summarised;
    int32_t has_left; /* through _exit, with all its calls counted */
    UnderWay under_way;
} ProcessCounts;

typedef struct CountsHeader {
    _Atomic uint32_t spares_asked_for, entries_added;
} CountsHeader;

/* The header, then spare entries for processes that can no longer open or map a file, then those that the
 * others add. Each starts on a page, of any size in use. */
enum {
    COUNTS_SPACING = 64 * 1024,
    COUNTS_SPARES = 32,
    COUNTS_FIRST_SIZE = (1 + COUNTS_SPARES) * COUNTS_SPACING
};

static inline int64_t shared_counts_offset(size_t index)
{
    return (1 + (int64_t)index) * COUNTS_SPACING;
}

/* An address is DESCRIPTOR:DEVICE:INODE:PATH. The descriptor is one that programs inherit. */
#define COUNTS_ADDRESS_FORMAT "%d:%" PRIu64 ":%" PRIu64 ":%s"

/* Maps the shared counts before the program can shut itself in, and puts back the descriptor if a launcher
 * closed it. Only the first call does anything. */
void shared_counts_open(const char *address);

/* A new entry for this process. When there is none to be had it says so on stderr, and returns null. */
ProcessCounts *shared_counts_join(const char *address);
void shared_counts_leave(ProcessCounts *entry);

/* For a helper that may outlive this process, and count for it. The descriptor, which the caller closes, has
 * a lock on the header for which `glvet run` waits; it is -1 when there is no entry. */
int shared_counts_lend(int64_t *entry_offset);

/* The helper's side. The entry may be null. */
ProcessCounts *shared_counts_borrow(int descriptor, int64_t entry_offset);
void shared_counts_give_back(int descriptor);
