/* Tells whether the program's memory can be touched, without touching it: no signal, no file descriptor, and
 * no system call for the stack, the main heap or the data of the program and the libraries it was linked
 * with. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <unistd.h>

static inline uintptr_t page_size(void)
{
    return (uintptr_t)getpagesize();
}

/* Before the rest, without the lock: at load, at the first GL call, and at each thread's. */
void pages_prepare(void);
void pages_start(void);
void pages_start_thread(void);

/* How many of the `size` bytes at `address` come before the first that cannot be read, or written. This asks
 * the kernel, and so also sees a guard page that the program has put into its heap. */
size_t accessible_size(uintptr_t address, size_t size, bool writes);

/* Whether it is on this thread's stack, in the main heap, or in the data of what was loaded at the start. */
bool is_in_lasting_memory(uintptr_t address, size_t size);

/* Whether all of it can be read, which for a small array is mostly reached without asking. */
bool is_readable(uintptr_t address, size_t size);

/* The same for a holder of the lock, who steps out to ask: the answer may have to come from a thread of the
 * program's, through userfaultfd. */
bool is_readable_to_holder(uintptr_t address, size_t size);

/* Whether the program has a handler for SIGSEGV, which may open a page when it is touched. */
bool program_handles_faults(void);

/* Whether a page is memory like any other, and not a device's. */
bool is_ordinary_page(uintptr_t page);

/* Whether all of it is mapped, with or without access. */
bool is_mapped(uintptr_t address, size_t size);

/* For what the driver is about to read whatever the arguments: it also trusts the pages that it saw last. */
bool is_likely_readable(uintptr_t address, size_t size);

/* The length of the string at `address`, or -1 when it runs into unreadable memory. */
int64_t readable_string_length(uintptr_t address);

/* Where the heap that brk moves begins, or 0 when that is not known, and where it ends now. */
uintptr_t main_heap_start(void);
uintptr_t main_heap_end(void);

/* A small array is taken as readable by where it lies, but the program may have closed its page. The handler
 * that opens it may take locks, so these make it run without the shim's. */
void touch_pages(uintptr_t address, size_t size);
void touch_elements_as_holder(uintptr_t address, size_t span, size_t stride);
