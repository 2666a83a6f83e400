#include "shim/capture/written_pages.h"

#include <fcntl.h>
#include <linux/fs.h>
#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "api/types.h"
#include "findings/launch.h"
#include "findings/output.h"
#include "shim/capture/pages.h"
#include "shim/runtime/forks.h"

/* For a build against the headers of an older kernel. See PAGEMAP_SCAN(2const). */
#ifndef PAGEMAP_SCAN
struct page_region {
    __u64 start, end, categories;
};
struct pm_scan_arg {
    __u64 size, flags, start, end, walk_end, vec, vec_len, max_pages;
    __u64 category_inverted, category_mask, category_anyof_mask, return_mask;
};
#define PAGEMAP_SCAN _IOWR('f', 16, struct pm_scan_arg)
enum { PAGE_IS_WRITTEN = 2, PM_SCAN_WP_MATCHING = 1, PM_SCAN_CHECK_WPASYNC = 2 };
#endif
#ifndef UFFD_FEATURE_WP_ASYNC
enum { UFFD_FEATURE_WP_ASYNC = 1 << 15 };
#endif
#ifndef UFFD_USER_MODE_ONLY
enum { UFFD_USER_MODE_ONLY = 1 };
#endif

/* Less than this is compared in the time that it takes to ask. */
enum { SHORTEST_SCAN = 32 << 10 };

static Output faults, page_map;
static atomic_bool is_confined;

static void open_files(void)
{
    struct uffdio_api api = {.api = UFFD_API, .features = UFFD_FEATURE_WP_ASYNC};
    uninherited.watches_pages =
        output_take(&faults, (int)syscall(SYS_userfaultfd, O_CLOEXEC | UFFD_USER_MODE_ONLY)) &&
        ioctl(faults.descriptor, UFFDIO_API, &api) == 0 &&
        output_take(&page_map, open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC));
}

static bool is_usable(void)
{
    return uninherited.watches_pages && !is_confined && output_is_intact(&faults) &&
           output_is_intact(&page_map);
}

bool written_pages_prepare(void)
{
    is_confined = has_confined_itself();
    if (!is_confined)
        pthread_once(&uninherited.watching_start, open_files);
    return is_usable();
}

static struct uffdio_range whole_pages(uintptr_t start, uintptr_t end)
{
    uintptr_t page = page_size();
    uintptr_t first = (start + page - 1) & -page;
    return (struct uffdio_range){first, (end & -page) > first ? (end & -page) - first : 0};
}

bool written_pages_watch(uintptr_t start, uintptr_t end)
{
    struct uffdio_register watch = {whole_pages(start, end), UFFDIO_REGISTER_MODE_WP};
    /* A scan passes over a device's pages in silence. */
    return watch.range.len >= SHORTEST_SCAN && is_usable() &&
           is_ordinary_page((uintptr_t)watch.range.start) &&
           ioctl(faults.descriptor, UFFDIO_REGISTER, &watch) == 0;
}

void written_pages_unwatch(uintptr_t start, uintptr_t end)
{
    struct uffdio_range pages = whole_pages(start, end);
    if (is_usable())
        ioctl(faults.descriptor, UFFDIO_UNREGISTER, &pages);
}

typedef struct Scan {
    PartVisitor *visit;
    void *user;
    uintptr_t known_page; /* one that is bound to be found */
    uintptr_t last_page;  /* of the others that were found, or 0 */
    bool has_failed;
} Scan;

/* It protects the pages again before they are read, so no write is missed. */
static void scan_pages(Scan *scan, uintptr_t start, uintptr_t end)
{
    struct page_region regions[64];
    struct pm_scan_arg request = {.size = sizeof request,
                                  .flags = PM_SCAN_WP_MATCHING | PM_SCAN_CHECK_WPASYNC,
                                  .start = start,
                                  .end = end,
                                  .vec = (uintptr_t)regions,
                                  .vec_len = COUNT_OF(regions),
                                  .category_mask = PAGE_IS_WRITTEN,
                                  .return_mask = PAGE_IS_WRITTEN};
    for (; request.start < end; request.start = request.walk_end) {
        int count = ioctl(page_map.descriptor, PAGEMAP_SCAN, &request);
        if (count < 0) {
            scan->has_failed = true;
            scan->visit(scan->user, (uintptr_t)request.start, end);
            return;
        }
        for (int i = 0; i < count; i++) {
            scan->visit(scan->user, (uintptr_t)regions[i].start, (uintptr_t)regions[i].end);
            if (regions[i].end - page_size() != scan->known_page)
                scan->last_page = (uintptr_t)regions[i].end - page_size();
        }
    }
}

static long page_faults(void)
{
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? usage.ru_minflt + usage.ru_majflt : 0;
}

/* A scan takes time for every page, written or not. A program mostly writes on where it stopped, so that page
 * is left open and always visited. No other can have been written until the process has had a page fault. */
static void visit_pages(LastVisit *last, uintptr_t start, uintptr_t end, PartVisitor *visit, void *user)
{
    uintptr_t open = last->open_page >= start && last->open_page < end ? last->open_page : start;
    LastVisit now = {start, end, open, .faults = page_faults()};
    bool is_quiet = now.faults && now.faults == last->faults && start == last->start && end == last->end;
    Scan scan = {visit, user, last->formerly_open};
    scan_pages(&scan, start, is_quiet ? start : open);
    visit(user, open, open + page_size());
    scan_pages(&scan, is_quiet ? end : open + page_size(), end);
    /* With no count of faults, the next visit scans again, and so closes the former page. */
    if (scan.last_page || scan.has_failed)
        now = (LastVisit){start, end, scan.last_page, open};
    *last = now;
}

void written_pages_visit(LastVisit *last, uintptr_t start, uintptr_t end, PartVisitor *visit, void *user)
{
    struct uffdio_range pages = whole_pages(start, end);
    if (pages.len >= SHORTEST_SCAN && is_usable()) {
        visit(user, start, (uintptr_t)pages.start);
        start = (uintptr_t)(pages.start + pages.len);
        visit_pages(last, (uintptr_t)pages.start, start, visit, user);
    }
    visit(user, start, end);
}

static void ignore(void *user, uintptr_t start, uintptr_t end)
{
    (void)user, (void)start, (void)end;
}

void written_pages_forget(uintptr_t start, uintptr_t end)
{
    written_pages_visit(&(LastVisit){0}, start, end, ignore, NULL);
}
