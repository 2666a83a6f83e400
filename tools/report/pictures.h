/* The report's pictures. A child process replays the trace for them, so that a driver that is missing,
 * crashes or hangs costs only the pictures. */
#pragma once

#include "tools/report/read_rectangle.h"

enum { MOST_PICTURED_COPIES = 32 };

/* What to take pictures of. */
typedef struct Wishes {
    Copy copies[MOST_PICTURED_COPIES];
    size_t copy_count;
    uint64_t frames; /* how many the trace ends; some of them are chosen */
} Wishes;

/* False when there is no room. */
bool wishes_add_copy(Wishes *wishes, const Copy *copy);

/* Adds "pictures" and "pictureNotes" to the page's data. What is left out is also said on stderr. */
void pictures_take(const char *trace, const Wishes *wishes, uint64_t seconds, cJSON *data);
