#include "tools/replay/translate/renaming.h"

static const uint64_t in_use = UINT64_C(1) << 32;

static GLuint actual_of(const Renaming *renaming, GLuint recorded)
{
    return (GLuint)number_map_get(&renaming->actual, recorded, recorded);
}

static GLuint recorded_of(const Renaming *renaming, GLuint actual)
{
    return (GLuint)number_map_get(&renaming->recorded, actual, actual);
}

static bool is_spare(const Renaming *renaming, GLuint recorded)
{
    return !(number_map_get(&renaming->actual, recorded, in_use) & in_use);
}

static void pair(Renaming *renaming, GLuint recorded, GLuint actual, uint64_t flag)
{
    if (recorded == actual) {
        number_map_remove(&renaming->actual, recorded);
        number_map_remove(&renaming->recorded, actual);
    } else {
        number_map_set(&renaming->actual, recorded, actual | flag);
        number_map_set(&renaming->recorded, actual, recorded);
    }
}

/* Of two spare pairs a -> b and b -> c, makes a -> c, and b is no longer stored. */
static void shorten(Renaming *renaming, GLuint middle)
{
    GLuint before = recorded_of(renaming, middle), after = actual_of(renaming, middle);
    if (is_spare(renaming, middle) && is_spare(renaming, before)) {
        pair(renaming, middle, middle, 0);
        pair(renaming, before, after, 0);
    }
}

static void pair_as_spare(Renaming *renaming, GLuint recorded, GLuint actual)
{
    pair(renaming, recorded, actual, 0);
    shorten(renaming, recorded);
    shorten(renaming, actual);
}

GLuint renaming_use(Renaming *renaming, GLuint recorded)
{
    if (number_map_is_empty(&renaming->actual))
        return recorded;
    uint64_t entry = number_map_get(&renaming->actual, recorded, recorded | in_use);
    if (!(entry & in_use))
        number_map_set(&renaming->actual, recorded, entry | in_use);
    return (GLuint)entry;
}

void renaming_assign(Renaming *renaming, GLuint recorded, GLuint actual)
{
    if (!recorded || !actual)
        return;
    GLuint freed_actual = actual_of(renaming, recorded), freed_recorded = recorded_of(renaming, actual);
    pair(renaming, recorded, actual, in_use);
    if (freed_actual != actual)
        pair_as_spare(renaming, freed_recorded, freed_actual);
}

void renaming_release(Renaming *renaming, GLuint recorded)
{
    if (!number_map_is_empty(&renaming->actual))
        pair_as_spare(renaming, recorded, actual_of(renaming, recorded));
}

void renaming_clear(Renaming *renaming)
{
    number_map_clear(&renaming->actual, NULL);
    number_map_clear(&renaming->recorded, NULL);
}
