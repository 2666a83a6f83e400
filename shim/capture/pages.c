#include "shim/capture/pages.h"

#include <errno.h>
#include <link.h>
#include <linux/futex.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "api/types.h"
#include "findings/launch.h"
#include "findings/proc.h"
#include "shim/runtime/lock.h"

/* Linux 5.14. An older kernel refuses them, and each page is then asked about in turn. */
#ifndef MADV_POPULATE_READ
#define MADV_POPULATE_READ 22
#define MADV_POPULATE_WRITE 23
#endif

enum {
    PAGE = 4096, /* where pages are larger, this only asks more often than it must */
    SMALL_ARRAY = 4 * PAGE,
    MOST_SEGMENTS = 512,
    RECENT_PAGES = 256,
};

typedef struct Span {
    uintptr_t start, end;
} Span;

static bool span_holds(Span span, uintptr_t address, size_t size)
{
    return address >= span.start && address < span.end && size <= span.end - address;
}

/* The kernel copies the new mask in before it looks at `how`, so this fails in one of two ways and changes
 * nothing. It is the cheapest call that reads through a pointer, and no sandbox forbids it. */
static bool page_is_readable(uintptr_t page)
{
    enum { NO_SUCH_ACTION = -1, KERNEL_MASK_SIZE = 8 };
    return page && syscall(SYS_rt_sigprocmask, NO_SUCH_ACTION, page, NULL, KERNEL_MASK_SIZE) &&
           errno == EINVAL;
}

/* Has the kernel add 0 to a word of the page, atomically, and wake nobody. */
static bool page_is_writable(uintptr_t page)
{
    static int unwaited;
    return syscall(SYS_futex, &unwaited, FUTEX_WAKE_OP_PRIVATE, 0, NULL, page,
                   FUTEX_OP(FUTEX_OP_ADD, 0, FUTEX_OP_CMP_EQ, 0x7A5)) >= 0 ||
           errno != EFAULT;
}

/* One call for many pages. It maps them in, as the transfer would, so it is kept to sizes that are no burden.
 */
static bool pages_are_accessible(uintptr_t start, uintptr_t end, bool writes)
{
    enum { MOST_BYTES = 64 << 20 };
    return end - start > SMALL_ARRAY && end - start <= MOST_BYTES &&
           madvise((void *)start, end - start, writes ? MADV_POPULATE_WRITE : MADV_POPULATE_READ) == 0;
}

size_t accessible_size(uintptr_t address, size_t size, bool writes)
{
    int saved_errno = errno;
    uintptr_t end = size > UINTPTR_MAX - PAGE - address ? UINTPTR_MAX - PAGE : address + size;
    uintptr_t page = address & ~(uintptr_t)(PAGE - 1);
    if (address > UINTPTR_MAX - PAGE)
        end = page;
    else if (pages_are_accessible(page, end, writes))
        page = end;
    while (page < end && (writes ? page_is_writable(page) : page_is_readable(page)))
        page += PAGE;
    errno = saved_errno;
    uintptr_t reached = page < end ? page : end;
    return reached > address ? reached - address : 0;
}

uintptr_t main_heap_end(void)
{
    return (uintptr_t)sbrk(0);
}

static uintptr_t heap_start;

uintptr_t main_heap_start(void)
{
    return heap_start;
}

/* The readable segments of what was loaded with the program, and so is never unloaded. Sorted. */
static Span segments[MOST_SEGMENTS];
static size_t segment_count;

static int add_segments(struct dl_phdr_info *module, size_t size, void *unused)
{
    (void)size;
    (void)unused;
    for (int i = 0; i < module->dlpi_phnum && segment_count < COUNT_OF(segments); i++) {
        const ElfW(Phdr) *header = &module->dlpi_phdr[i];
        if (header->p_type != PT_LOAD || !(header->p_flags & PF_R) || header->p_flags & PF_X)
            continue;
        uintptr_t start = module->dlpi_addr + header->p_vaddr;
        size_t place = segment_count++;
        for (; place && segments[place - 1].start > start; place--)
            segments[place] = segments[place - 1];
        segments[place] = (Span){start, start + header->p_memsz};
    }
    return 0;
}

void pages_prepare(void)
{
    dl_iterate_phdr(add_segments, NULL);
}

static bool in_segment(uintptr_t address, size_t size)
{
    size_t low = 0;
    size_t high = segment_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(segments[middle].start <= address ? &low : &high) = middle;
    }
    return span_holds(segments[low], address, size);
}

static _Thread_local Span stack;

void pages_start(void)
{
    uintptr_t start = (uintptr_t)proc_stat(PROC_SELF, STAT_HEAP_START);
    /* An emulator shows its own heap there. */
    if (start <= main_heap_end() && accessible_size(start, 1, false) == (start < main_heap_end()))
        heap_start = start;
}

void pages_start_thread(void)
{
    pthread_attr_t attributes;
    void *bottom = NULL;
    size_t size = 0;
    /* It asks for the thread's affinity, and opens a file for the main thread. */
    if (!is_known_to_be_confined() && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &bottom, &size);
        pthread_attr_destroy(&attributes);
    }
    stack = (Span){(uintptr_t)bottom, (uintptr_t)bottom + size};
}

/* Only the part that is in use, and only while the thread is on its own stack rather than a coroutine's. */
static bool in_stack(uintptr_t address, size_t size)
{
    uintptr_t frame = (uintptr_t)__builtin_frame_address(0);
    return span_holds(stack, frame, 1) && span_holds((Span){frame, stack.end}, address, size);
}

static bool in_main_heap(uintptr_t address, size_t size)
{
    uintptr_t start = main_heap_start();
    return start && address >= start && span_holds((Span){start, main_heap_end()}, address, size);
}

bool is_in_lasting_memory(uintptr_t address, size_t size)
{
    return in_stack(address, size) || in_main_heap(address, size) || in_segment(address, size);
}

bool is_readable(uintptr_t address, size_t size)
{
    return (size <= SMALL_ARRAY && is_in_lasting_memory(address, size)) ||
           accessible_size(address, size, false) == size;
}

bool is_readable_to_holder(uintptr_t address, size_t size)
{
    if (size <= SMALL_ARRAY && is_in_lasting_memory(address, size))
        return true;
    lock_step_out();
    size_t accessible = accessible_size(address, size, false);
    lock_step_in();
    return accessible == size;
}

void touch_pages(uintptr_t address, size_t size)
{
    for (uintptr_t at = address; size <= SMALL_ARRAY && at - address < size; at = (at | (PAGE - 1)) + 1)
        (void)*(const volatile char *)at;
}

void touch_elements_as_holder(uintptr_t address, size_t span, size_t stride)
{
    if (span > SMALL_ARRAY || stride > PAGE) /* the latter may pass over a page */
        return;
    lock_step_out();
    touch_pages(address, span);
    lock_step_in();
}

bool program_handles_faults(void)
{
    struct sigaction action;
    return sigaction(SIGSEGV, NULL, &action) == 0 && action.sa_handler != SIG_DFL &&
           action.sa_handler != SIG_IGN;
}

bool is_ordinary_page(uintptr_t page)
{
    return madvise((void *)page, 1, MADV_POPULATE_READ) == 0;
}

bool is_mapped(uintptr_t address, size_t size)
{
    uintptr_t offset = address % page_size();
    return size <= SIZE_MAX - offset &&
           (madvise((void *)(address - offset), offset + size, MADV_WILLNEED) == 0 || errno != ENOMEM);
}

bool is_likely_readable(uintptr_t address, size_t size)
{
    static atomic_uintptr_t recent[RECENT_PAGES];
    uintptr_t last_byte = address | (PAGE - 1);
    atomic_uintptr_t *seen = &recent[address / PAGE % RECENT_PAGES];
    if (*seen == last_byte && size <= last_byte - address + 1)
        return true;
    if (!is_readable(address, size))
        return false;
    atomic_store_explicit(seen, last_byte, memory_order_relaxed);
    return true;
}

int64_t readable_string_length(uintptr_t address)
{
    for (uintptr_t next = address;;) {
        size_t rest = PAGE - next % PAGE;
        if (!is_readable(next, 1))
            return -1;
        size_t length = strnlen((const char *)next, rest);
        if (length < rest)
            return (int64_t)(next + length - address);
        next += rest;
    }
}
