/* A box of texels, or a range of a buffer's bytes. Plain values. */
#pragma once

#include "api/types.h"

enum { AXES = 3 };

typedef struct Region {
    int64_t low[AXES], high[AXES]; /* `high` is the first that lies outside */
} Region;

#define WHOLE_REGION ((Region){.high = {INT64_MAX, INT64_MAX, INT64_MAX}})

/* Narrows it along one axis. */
Region region_limit(Region region, int axis, int64_t start, int64_t length);

static inline Region byte_region(int64_t offset, int64_t size)
{
    return region_limit(WHOLE_REGION, 0, offset, size);
}

bool regions_overlap(const Region *one, const Region *other);
Region regions_join(Region one, const Region *other);

/* Takes `cut` away, if what is left is a box. Returns whether anything is left. */
bool region_subtract(Region *region, const Region *cut);
