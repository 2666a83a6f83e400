/* `run`'s side of the shared counts (findings/shared_counts.h). What it reads there was written by the
 * program. */
#pragma once

#include "findings/shared_counts.h"

/* Returns a descriptor that programs inherit, or -1 with errno set, and the address by which they join. The
 * file is removed at exit, or after SIGKILL by the next run. */
int counts_file_create(Text *address);

/* How many entries were asked for, and how many processes could get none. */
size_t counts_file_entries(int counts);
size_t counts_file_left_out(int counts);

/* Indices are below the size. Reading one that no process has taken returns false. */
size_t counts_file_size(int counts);
bool counts_file_read(int counts, size_t index, ProcessCounts *entry);
bool counts_file_is_locked(int counts, size_t index);

/* Whether a helper is still checking some process's shaders: see shared_counts_lend. */
bool counts_file_is_lent(int counts);
