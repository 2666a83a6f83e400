/* Replays a trace to see what its frames show. The driver runs in a child process, since it may crash. */
#pragma once

#include <stdio.h>

#include "api/text.h"

typedef struct Fingerprints {
    FILE *file; /* a hash for each frame that was reached */
    uint64_t count;
    bool has_picture;  /* any of them */
    char trouble[256]; /* why there are fewer than were asked for */
} Fingerprints;

/* Of `count` frames from `first` on, in the trace at `path`, or else in the open `file`. */
Fingerprints fingerprints_take(const char *path, FILE *file, uint64_t first, uint64_t count);
void fingerprints_free(Fingerprints *fingerprints);

/* How many frames are alike, from the first on. */
uint64_t fingerprints_compare(const Fingerprints *one, const Fingerprints *other);
