#include "tools/why/lab/geometry.h"

#include <math.h>
#include <string.h>

/* Being behind the camera is no plane of its own, but the best way to put it. */
enum { BEHIND, NEAR, FAR, LEFT, RIGHT, BELOW, ABOVE, SIDE_COUNT };

static const char *const side_names[SIDE_COUNT] = {
    "behind the camera", "nearer than the near plane", "beyond the far plane",
    "to the left of it", "to the right of it",         "below it",
    "above it"};

/* Each plane can add a corner to a triangle, and rounding may add more. */
enum { MAX_CORNERS = 4 * SIDE_COUNT };

typedef struct Corner {
    double distances[SIDE_COUNT]; /* negative outside */
} Corner;

static Corner corner_at(Position position, ViewVolume volume)
{
    double x = position.x, y = position.y, z = position.z, w = position.w;
    Corner corner = {{w, volume.starts_at_zero ? z : w + z, w - z, w + x, w - x, w + y, w - y}};
    if (volume.clamps_depth)
        corner.distances[NEAR] = corner.distances[FAR] = 0;
    return corner;
}

static size_t cut(Corner *corners, size_t count, int side)
{
    Corner kept[MAX_CORNERS];
    size_t kept_count = 0;
    for (size_t i = 0; i < count && kept_count + 2 <= MAX_CORNERS; i++) {
        const double *from = corners[i].distances, *to = corners[(i + 1) % count].distances;
        if (from[side] >= 0)
            kept[kept_count++] = corners[i];
        if ((from[side] >= 0) == (to[side] >= 0))
            continue;
        double share = from[side] / (from[side] - to[side]);
        for (int each = 0; each < SIDE_COUNT; each++)
            kept[kept_count].distances[each] = from[each] + share * (to[each] - from[each]);
        kept_count++;
    }
    memcpy(corners, kept, kept_count * sizeof *kept);
    return kept_count;
}

/* `sides` loses those that do not have all its vertices outside. One that only touches the volume is outside.
 */
static bool is_outside(const Position *vertices, size_t count, ViewVolume volume, unsigned *sides)
{
    Corner corners[MAX_CORNERS];
    unsigned outside = ~0U, not_inside = ~0U, any_outside = 0;
    for (size_t i = 0; i < count; i++) {
        corners[i] = corner_at(vertices[i], volume);
        for (int side = 0; side < SIDE_COUNT; side++) {
            double distance = corners[i].distances[side];
            outside &= ~((unsigned)(distance >= 0) << side);
            not_inside &= ~((unsigned)(distance > 0) << side);
            any_outside |= (unsigned)(distance < 0) << side;
        }
    }
    outside |= not_inside & any_outside;
    *sides &= outside;
    for (int side = 0; side < SIDE_COUNT && count; side++)
        count = outside >> side & 1 ? 0 : cut(corners, count, side);
    return !count;
}

static bool are_numbers(const Position *vertices, size_t count)
{
    for (const Position *each = vertices; each < vertices + count; each++)
        if (!isfinite(each->x) || !isfinite(each->y) || !isfinite(each->z) || !isfinite(each->w))
            return false;
    return true;
}

/* Its sign is that of the area in the window, for a triangle in front of the camera. */
static double winding(const Position *v)
{
    return v[0].x * ((double)v[1].y * v[2].w - (double)v[2].y * v[1].w) -
           v[1].x * ((double)v[0].y * v[2].w - (double)v[2].y * v[0].w) +
           v[2].x * ((double)v[0].y * v[1].w - (double)v[1].y * v[0].w);
}

static bool has_extent(const Position *v, PrimitiveKind kind)
{
    /* So far out, floats no longer tell a primitive's corners apart. */
    const float remote = 1e5F;
    if (v[0].w != 0 && fmaxf(fabsf(v[0].x), fabsf(v[0].y)) > remote * fabsf(v[0].w))
        return true;
    if (kind == PRIMITIVE_TRIANGLE)
        return winding(v) != 0;
    if (kind == PRIMITIVE_LINE)
        return v[0].x * v[1].w != v[1].x * v[0].w || v[0].y * v[1].w != v[1].y * v[0].w;
    return v[0].w != 0;
}

static bool are_equal(Position one, Position other)
{
    return one.x == other.x && one.y == other.y && one.z == other.z && one.w == other.w;
}

Geometry geometry_judge(const Position *positions, size_t primitive_count, PrimitiveKind kind,
                        ViewVolume volume)
{
    if (!primitive_count)
        return (Geometry){FAULT_NO_PRIMITIVE};
    bool are_triangles = kind == PRIMITIVE_TRIANGLE;
    Geometry geometry = {FAULT_NOT_NUMBERS, NULL, positions[0], true, are_triangles, are_triangles};
    bool any_numbers = false, any_extent = false, any_inside = false;
    unsigned sides = (1 << SIDE_COUNT) - 1;
    for (const Position *v = positions; v < positions + primitive_count * kind; v += kind) {
        for (size_t i = 0; i < kind; i++)
            geometry.is_one_point &= are_equal(v[i], positions[0]);
        if (!are_numbers(v, kind))
            continue;
        any_numbers = true;
        if (!has_extent(v, kind))
            continue;
        any_extent = true;
        any_inside |= !is_outside(v, kind, volume, &sides);
        geometry.all_clockwise &= are_triangles && v[0].w > 0 && winding(v) < 0;
        geometry.all_counterclockwise &= are_triangles && v[0].w > 0 && winding(v) > 0;
    }
    if (any_numbers)
        geometry.fault = !any_extent ? FAULT_NO_AREA : any_inside ? FAULT_TOO_SMALL : FAULT_OUTSIDE;
    if (geometry.fault == FAULT_OUTSIDE && sides)
        geometry.where = side_names[__builtin_ctz(sides)];
    geometry.all_clockwise &= any_extent;
    geometry.all_counterclockwise &= any_extent;
    return geometry;
}
