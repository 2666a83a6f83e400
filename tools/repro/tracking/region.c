#include "tools/repro/tracking/region.h"

#include "api/pixels.h"

Region region_limit(Region region, int axis, int64_t start, int64_t length)
{
    int64_t end = saturating_add(start > 0 ? start : 0, length > 0 ? length : 0);
    if (start < 0)
        end += start;
    if (start > region.low[axis])
        region.low[axis] = start;
    if (end < region.high[axis])
        region.high[axis] = end;
    return region;
}

bool regions_overlap(const Region *one, const Region *other)
{
    for (int axis = 0; axis < AXES; axis++)
        if (one->low[axis] >= other->high[axis] || other->low[axis] >= one->high[axis])
            return false;
    return true;
}

Region regions_join(Region one, const Region *other)
{
    for (int axis = 0; axis < AXES; axis++) {
        if (other->low[axis] < one.low[axis])
            one.low[axis] = other->low[axis];
        if (other->high[axis] > one.high[axis])
            one.high[axis] = other->high[axis];
    }
    return one;
}

bool region_subtract(Region *region, const Region *cut)
{
    int uncovered = -1;
    for (int axis = 0; axis < AXES; axis++) {
        if (cut->low[axis] <= region->low[axis] && cut->high[axis] >= region->high[axis])
            continue;
        if (uncovered >= 0)
            return true;
        uncovered = axis;
    }
    if (uncovered < 0)
        return false;
    if (!regions_overlap(region, cut))
        return true;
    if (cut->low[uncovered] <= region->low[uncovered])
        region->low[uncovered] = cut->high[uncovered];
    else if (cut->high[uncovered] >= region->high[uncovered])
        region->high[uncovered] = cut->low[uncovered];
    return true;
}
