/* `run`'s side of the ledger (findings/ledger.h). What it reads there was written by the program. */
#pragma once

#include "findings/ledger.h"

/* Returns a descriptor that programs inherit, or -1 with errno set, and the address by which they join. The
 * file is removed at exit, or after SIGKILL by the next run. */
int ledger_create(Text *address);

/* How many entries were asked for, and how many processes could get none. */
size_t ledger_count(int ledger);
size_t ledger_left_out(int ledger);

/* Indices are below the size. Reading one that no process has taken returns false. */
size_t ledger_size(int ledger);
bool ledger_read(int ledger, size_t index, LedgerEntry *entry);
bool ledger_is_locked(int ledger, size_t index);
