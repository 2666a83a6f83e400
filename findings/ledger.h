/* The ledger: a file in memory that `glvet run` makes, and to which each process that uses GL adds an entry
 * that it keeps up to date. From it `run` learns of errors, however a process ends. */
#pragma once

#include "findings/tally.h"

typedef struct LedgerEntry {
    Tally tally;
    int32_t process; /* 0 until the entry is ready */
    int32_t has_summarised;
} LedgerEntry;

/* Returns a descriptor, or -1, and the path by which other processes can join. */
int ledger_create(Text *path);
size_t ledger_count(int ledger);
bool ledger_read(int ledger, size_t index, LedgerEntry *entry);

/* Whether the entry's process is still running the program that joined. */
bool ledger_is_in_use(int ledger, size_t index);

/* A new entry for this process, or null when the ledger is out of reach. It needs no descriptor. */
LedgerEntry *ledger_join(const char *path);
void ledger_leave(LedgerEntry *entry);
