#include "tools/why/coverage.h"

#include <stdlib.h>
#include <sys/param.h>

#include "api/memory.h"

enum { LONGEST_SIDE = 1 << 15 };

Rect rect_make(int64_t x, int64_t y, int64_t width, int64_t height)
{
    int64_t left = MAX(x, 0), right = MIN(x + width, LONGEST_SIDE);
    int64_t bottom = MAX(y, 0), top = MIN(y + height, LONGEST_SIDE);
    if (left >= right || bottom >= top)
        return (Rect){0};
    return (Rect){(int)left, (int)bottom, (int)(right - left), (int)(top - bottom)};
}

Rect rect_intersection(Rect one, Rect other)
{
    int x = MAX(one.x, other.x), y = MAX(one.y, other.y);
    return rect_make(x, y, MIN(one.x + one.width, other.x + other.width) - x,
                     MIN(one.y + one.height, other.y + other.height) - y);
}

Rect rect_union(Rect one, Rect other)
{
    if (rect_is_empty(one) || rect_is_empty(other))
        return rect_is_empty(one) ? other : one;
    int x = MIN(one.x, other.x), y = MIN(one.y, other.y);
    return (Rect){x, y, MAX(one.x + one.width, other.x + other.width) - x,
                  MAX(one.y + one.height, other.y + other.height) - y};
}

void coverage_add(Coverage *coverage, Rect rect)
{
    if (rect_is_empty(rect))
        return;
    coverage->runs =
        grow_array(coverage->runs, &coverage->capacity, coverage->count + rect.height, sizeof(PixelRun));
    for (int y = rect.y; y < rect.y + rect.height; y++)
        coverage->runs[coverage->count++] = (PixelRun){rect.x, y, rect.width};
    coverage->pixels += (uint64_t)rect.width * rect.height;
    coverage->bounds = rect_union(coverage->bounds, rect);
}

void coverage_free(Coverage *coverage)
{
    free(coverage->runs);
    *coverage = (Coverage){0};
}

void imprint_free(Imprint *imprint)
{
    coverage_free(&imprint->changed);
    coverage_free(&imprint->replaced);
}
