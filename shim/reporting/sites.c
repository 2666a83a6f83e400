#include "shim/reporting/sites.h"

#include <inttypes.h>
#include <link.h>
#include <stdlib.h>

#include "api/hash.h"
#include "api/memory.h"
#include "findings/proc.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/modules.h"

enum { FIRST_SLOT_BITS = 10 };

typedef struct Place {
    const char *module; /* one address for each path */
    uint64_t offset;
} Place;

typedef struct Site {
    Place place;
    SiteFact fact;
    UT_hash_handle hh;
} Site;

/* A run of mapped code. */
typedef struct Region {
    uintptr_t start, end;
    uintptr_t bias; /* an address less this is an offset */
    const char *module;
} Region;

typedef struct Slot {
    uintptr_t address;
    uint32_t id; /* 0 in a free slot */
} Slot;

static struct {
    /* By address, with linear probing. This and the regions last until a library is unloaded. */
    Slot *slots;
    unsigned slot_bits;
    size_t slots_used;
    uint64_t unloads;
    Region *regions;
    size_t region_count, region_capacity;
    bool is_reading_maps; /* which one thread does at a time */

    char **modules;
    size_t module_count, module_capacity;
    Site *by_place;
    Site **by_id;
    size_t count, capacity;
} sites;

static const char *keep_module(const char *path)
{
    for (size_t i = 0; i < sites.module_count; i++)
        if (strcmp(sites.modules[i], path) == 0)
            return sites.modules[i];
    sites.modules = grow_array(sites.modules, &sites.module_capacity, sites.module_count + 1, sizeof(char *));
    return sites.modules[sites.module_count++] = copy_string(path);
}

/* Reads "START-END PERMISSIONS OFFSET DEVICE INODE PATH", if the address lies in that mapping. */
static bool read_mapping(char *line, uintptr_t address, Region *region)
{
    char *rest = NULL;
    uintptr_t start = strtoull(line, &rest, 16);
    uintptr_t end = strtoull(rest + 1, &rest, 16);
    if (address < start || address >= end)
        return false;
    uintptr_t offset = strtoull(strchrnul(rest + 1, ' '), &rest, 16);
    char *path = strchrnul(rest, '/');
    *region = (Region){start, end, *path ? start - offset : 0, path};
    return true;
}

/* The kernel has the absolute path, where the loader may have a relative one or none. It also knows code that
 * the loader did not map, such as Wine's programs. */
static void find_mapping(uintptr_t address, Text *maps, Region *region)
{
    proc_read_held(HELD_MAPS, maps);
    if (!maps->length)
        proc_read(PROC_SELF, "maps", maps);
    char *rest = maps->bytes;
    for (char *line = NULL; (line = strsep(&rest, "\n")) && *line && !read_mapping(line, address, region);)
        continue;
}

static int take_load_bias(struct dl_phdr_info *object, size_t size, void *user)
{
    (void)size;
    Region *region = user;
    for (int i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        uintptr_t start = object->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_LOAD && start < region->end && region->start < start + segment->p_memsz) {
            region->bias = object->dlpi_addr;
            if (!*region->module)
                region->module = object->dlpi_name;
            return 1;
        }
    }
    return 0;
}

/* Not dladdr: it waits for the lock that dlopen holds while constructors run, and those may call GL. */
static Region find_region(uintptr_t address)
{
    for (size_t i = 0; i < sites.region_count; i++)
        if (address >= sites.regions[i].start && address < sites.regions[i].end)
            return sites.regions[i];
    Region region = {address, address + 1, 0, ""};
    Text maps = {0};
    lock_take_turn(&sites.is_reading_maps);
    lock_step_out();
    find_mapping(address, &maps, &region);
    lock_step_in();
    sites.is_reading_maps = false;
    lock_step_out();
    dl_iterate_phdr(take_load_bias, &region);
    lock_step_in();
    region.module = keep_module(region.module);
    text_free(&maps);
    sites.regions = grow_array(sites.regions, &sites.region_capacity, sites.region_count + 1, sizeof region);
    return sites.regions[sites.region_count++] = region;
}

static void forget_addresses(void)
{
    free(sites.slots);
    sites.slots = NULL;
    sites.unloads = modules_unloads_noted();
    sites.slots_used = sites.region_count = 0;
}

SiteFact site_describe(const void *address)
{
    if (sites.unloads != modules_unloads_noted())
        forget_addresses();
    Region region = find_region((uintptr_t)address);
    return (SiteFact){0, region.module, (uintptr_t)address - region.bias, "", "", 0};
}

static Slot *find_slot(uintptr_t address)
{
    size_t mask = ((size_t)1 << sites.slot_bits) - 1;
    size_t at = address * UINT64_C(0x9E3779B97F4A7C15) >> (64 - sites.slot_bits);
    while (sites.slots[at].id && sites.slots[at].address != address)
        at = (at + 1) & mask;
    return &sites.slots[at];
}

static void make_room_for_slot(void)
{
    size_t old_count = sites.slots ? (size_t)1 << sites.slot_bits : 0;
    if (sites.slots_used < old_count / 2)
        return;
    Slot *old = sites.slots;
    sites.slot_bits = old ? sites.slot_bits + 1 : FIRST_SLOT_BITS;
    sites.slots = allocate((size_t)1 << sites.slot_bits, sizeof(Slot));
    for (size_t i = 0; i < old_count; i++)
        if (old[i].id)
            *find_slot(old[i].address) = old[i];
    free(old);
}

__attribute__((noinline)) static uint32_t add_address(const void *address, bool *is_new)
{
    SiteFact fact = site_describe(address);
    Place place;
    memset(&place, 0, sizeof place);
    place.module = fact.module;
    place.offset = fact.offset;
    Site *site = NULL;
    HASH_FIND(hh, sites.by_place, &place, sizeof place, site);
    if (!site) {
        site = allocate(1, sizeof *site);
        memcpy(&site->place, &place, sizeof place);
        site->fact = fact;
        sites.by_id = grow_array(sites.by_id, &sites.capacity, sites.count + 1, sizeof(Site *));
        sites.by_id[sites.count++] = site;
        site->fact.id = (int64_t)sites.count;
        HASH_ADD(hh, sites.by_place, place, sizeof place, site);
        *is_new = true;
    }
    make_room_for_slot();
    *find_slot((uintptr_t)address) = (Slot){(uintptr_t)address, (uint32_t)site->fact.id};
    sites.slots_used++;
    return (uint32_t)site->fact.id;
}

uint32_t site_of_address(const void *return_address, bool *is_new)
{
    bool is_usable = sites.slots && sites.unloads == modules_unloads_noted();
    uint32_t id = is_usable ? find_slot((uintptr_t)return_address)->id : 0;
    return id ? id : add_address(return_address, is_new);
}

const SiteFact *site_fact(uint32_t id)
{
    return id >= 1 && id <= sites.count ? &sites.by_id[id - 1]->fact : NULL;
}

void sites_forget(void)
{
    forget_addresses();
    HASH_FREE(sites.by_place, free);
    for (size_t i = 0; i < sites.module_count; i++)
        free(sites.modules[i]);
    sites.count = sites.module_count = 0;
    sites.is_reading_maps = false;
}
