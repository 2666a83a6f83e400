/* Has the kernel note which pages are written, by asynchronous write protection (userfaultfd and
 * PAGEMAP_SCAN, Linux 6.7). It needs no signal, thread or privilege, and also sees what a system call writes.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether the system offers it. The first call of a process opens two files, so it is made without the lock.
 */
bool written_pages_prepare(void);

/* Watches the whole pages within a range, unless they are a device's. Each counts as written at first. */
bool written_pages_watch(uintptr_t start, uintptr_t end);
void written_pages_forget(uintptr_t start, uintptr_t end); /* the writes so far */
void written_pages_unwatch(uintptr_t start, uintptr_t end);

/* What the last visit has found. It starts as zeros. */
typedef struct LastVisit {
    uintptr_t start, end;
    uintptr_t open_page, formerly_open;
    long faults; /* the process's, until then; or 0 */
} LastVisit;

/* Visits in order each part of a watched range that may have been written since its last visit. That is all
 * of a range too short to ask about, and all once the program has closed the files. */
typedef void PartVisitor(void *user, uintptr_t start, uintptr_t end);
void written_pages_visit(LastVisit *last, uintptr_t start, uintptr_t end, PartVisitor *visit, void *user);
