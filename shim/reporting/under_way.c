#include "shim/reporting/under_way.h"

#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "shim/reporting/live_findings.h"
#include "shim/runtime/modules.h"

typedef struct Listing {
    UnderWay *table;
    size_t count, path_bytes;
} Listing;

static char executable[PATH_MAX], first_folder[PATH_MAX];

void under_way_prepare(void)
{
    if (readlink("/proc/self/exe", executable, sizeof executable - 1) < 0 ||
        !getcwd(first_folder, sizeof first_folder))
        first_folder[0] = '\0';
}

static int add_module(Module *module, size_t size, void *data)
{
    (void)size;
    Listing *listing = data;
    const char *name = *module->dlpi_name ? module->dlpi_name : executable;
    size_t room = UNDER_WAY_PATH_BYTES - listing->path_bytes;
    size_t length = snprintf(listing->table->paths + listing->path_bytes, room, "%s%s%s",
                             *name == '/' ? "" : first_folder, *name == '/' ? "" : "/", name);
    if (length >= room || listing->count == UNDER_WAY_MODULES)
        return 1;
    CodeRange range = {UINT64_MAX, 0, module->dlpi_addr, listing->path_bytes};
    for (const ElfW(Phdr) *segment = module->dlpi_phdr; segment < module->dlpi_phdr + module->dlpi_phnum;
         segment++) {
        if (segment->p_type == PT_LOAD && segment->p_flags & PF_X) {
            uint64_t start = module->dlpi_addr + segment->p_vaddr;
            range.start = start < range.start ? start : range.start;
            range.end = start + segment->p_memsz;
        }
    }
    listing->table->modules[listing->count] = range;
    listing->table->module_count = ++listing->count;
    listing->path_bytes += length + 1;
    return 0;
}

/* The loader's lock keeps other threads out. */
void under_way_list_modules(void)
{
    Listing listing = {live_under_way()};
    if (listing.table)
        dl_iterate_phdr(add_module, &listing);
}
