/* The ledger: a file that `glvet run` makes, and in which each process that uses GL has an entry that it
 * keeps up to date. From it `run` learns of errors, however a process ends. This is its layout and the
 * layer's side. */
#pragma once

#include <inttypes.h>
#include <stdatomic.h>

#include "findings/tally.h"
#include "findings/under_way.h"

/* Laid out alike in 32-bit and 64-bit processes. */
typedef struct LedgerEntry {
    Tally tally;
    uint64_t pid_namespace; /* in which `process` is the id, or 0 when unknown */
    int32_t process;        /* 0 until the entry is ready */
    int32_t has_lock;       /* on the entry's first byte, for as long as the process runs this program */
    int32_t has_summarised;
    int32_t has_left; /* through _exit, with all its calls counted */
    UnderWay under_way;
} LedgerEntry;

typedef struct LedgerHeader {
    _Atomic uint32_t spares_asked_for, entries_added;
} LedgerHeader;

/* The header, then spare entries for processes that can no longer open or map a file, then those that the
 * others add. Each starts on a page, of any size in use. */
enum {
    LEDGER_SPACING = 64 * 1024,
    LEDGER_SPARES = 32,
    LEDGER_FIRST_SIZE = (1 + LEDGER_SPARES) * LEDGER_SPACING
};

static inline int64_t ledger_offset(size_t index)
{
    return (1 + (int64_t)index) * LEDGER_SPACING;
}

/* An address is DESCRIPTOR:DEVICE:INODE:PATH. The descriptor is one that programs inherit. */
#define LEDGER_ADDRESS_FORMAT "%d:%" PRIu64 ":%" PRIu64 ":%s"

/* Maps the ledger before the program can shut itself in, and puts back the descriptor if a launcher closed
 * it. Only the first call does anything. */
void ledger_reach(const char *address);

/* A new entry for this process. When there is none to be had it says so on stderr, and returns null. */
LedgerEntry *ledger_join(const char *address);
void ledger_leave(LedgerEntry *entry);
