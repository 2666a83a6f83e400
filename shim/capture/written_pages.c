#include "shim/capture/written_pages.h"

#include <fcntl.h>
#include <linux/fs.h>
#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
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

static bool hold(Output *file, int descriptor)
{
    output_close(file); /* the parent's, in the child of a fork */
    bool is_held = descriptor >= 0 && output_hold(file, descriptor);
    if (descriptor >= 0)
        close(descriptor);
    return is_held;
}

static void open_files(void)
{
    struct uffdio_api api = {.api = UFFD_API, .features = UFFD_FEATURE_WP_ASYNC};
    uninherited.watches_pages = hold(&faults, (int)syscall(SYS_userfaultfd, O_CLOEXEC | UFFD_USER_MODE_ONLY)) &&
                                ioctl(faults.descriptor, UFFDIO_API, &api) == 0 &&
                                hold(&page_map, open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC));
}

static bool is_usable(const Output *file)
{
    return uninherited.watches_pages && output_is_intact(file);
}

bool written_pages_prepare(void)
{
    if (has_confined_itself())
        return false;
    pthread_once(&uninherited.watching_start, open_files);
    return is_usable(&faults) && is_usable(&page_map);
}

static struct uffdio_range whole_pages(uintptr_t start, uintptr_t end)
{
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    uintptr_t first = (start + page - 1) & -page;
    return (struct uffdio_range){first, (end & -page) > first ? (end & -page) - first : 0};
}

bool written_pages_watch(uintptr_t start, uintptr_t end)
{
    struct uffdio_register watch = {whole_pages(start, end), UFFDIO_REGISTER_MODE_WP};
    /* A scan passes over a device's pages in silence. */
    return watch.range.len >= SHORTEST_SCAN && is_usable(&faults) &&
           is_ordinary_page((uintptr_t)watch.range.start) &&
           ioctl(faults.descriptor, UFFDIO_REGISTER, &watch) == 0;
}

void written_pages_unwatch(uintptr_t start, uintptr_t end)
{
    struct uffdio_range pages = whole_pages(start, end);
    if (is_usable(&faults))
        ioctl(faults.descriptor, UFFDIO_UNREGISTER, &pages);
}

/* Returns where the scan ended. It protects the pages again before they are read, so no write is missed. */
static uintptr_t visit_by_scan(struct uffdio_range pages, PartVisitor *visit, void *user)
{
    struct page_region regions[64];
    struct pm_scan_arg scan = {.size = sizeof scan,
                               .flags = PM_SCAN_WP_MATCHING | PM_SCAN_CHECK_WPASYNC,
                               .start = pages.start,
                               .end = pages.start + pages.len,
                               .vec = (uintptr_t)regions,
                               .vec_len = COUNT_OF(regions),
                               .category_mask = PAGE_IS_WRITTEN,
                               .return_mask = PAGE_IS_WRITTEN};
    for (int count = 0; scan.start < scan.end; scan.start = scan.walk_end) {
        if ((count = ioctl(page_map.descriptor, PAGEMAP_SCAN, &scan)) < 0)
            break;
        for (int i = 0; i < count; i++)
            visit(user, (uintptr_t)regions[i].start, (uintptr_t)regions[i].end);
    }
    return (uintptr_t)scan.start;
}

void written_pages_visit(uintptr_t start, uintptr_t end, PartVisitor *visit, void *user)
{
    if (end - start >= SHORTEST_SCAN && is_usable(&page_map)) {
        struct uffdio_range pages = whole_pages(start, end);
        if (pages.len) {
            visit(user, start, (uintptr_t)pages.start);
            start = visit_by_scan(pages, visit, user);
        }
    }
    visit(user, start, end);
}
