/* Finds the repeats in a trace's text a line at a time, where zstd would search byte by byte. It is several
 * times faster, and reaches back to the last frame of a large scene. It keeps hashes, not text. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { MATCH_WINDOW_LOG = 25, LARGEST_BLOCK = 128 << 10 };

/* Some bytes as they are, and then `length` bytes that also stood `distance` bytes earlier. */
typedef struct Match {
    uint32_t distance, literals, length;
} Match;

typedef struct Matches {
    const Match *items; /* the last has only literals */
    size_t count;
    size_t literals;     /* in all */
    size_t payload_size; /* of the lines that are payloads */
} Matches;

typedef struct Matcher Matcher;

Matcher *matcher_create(void);
void matcher_destroy(Matcher *matcher);

/* Takes each block of the text in turn. The matcher owns the result, until the next block. */
Matches matcher_run(Matcher *matcher, const char *block, size_t size);
