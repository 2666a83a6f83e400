/* Finds the repeats in a trace's text a line at a time, where zstd would search byte by byte. It is several
 * times faster, and reaches back to the last frame of a large scene. It keeps hashes, not text. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { MATCH_WINDOW_LOG = 25, LARGEST_BLOCK = 127 << 10 /* zstd may split a full one */ };

/* Some bytes as they are, and then `length` bytes that also stood `distance` bytes earlier. */
typedef struct Match {
    uint32_t distance, literals, length;
} Match;

typedef struct Matches {
    const Match *items; /* the last has only literals */
    size_t count;
} Matches;

/* What the matcher found out about a call's text, past its number. Whoever knows that the same text has come
 * again hands it back, and spares the matcher the search. Start from {0}. */
typedef struct Recall {
    uint64_t hash;
    uint32_t length;
    uint32_t latest; /* line that had it */
} Recall;

typedef struct Matcher Matcher;

Matcher *matcher_create(void);
void matcher_destroy(Matcher *matcher);

/* Takes the line, or the part of a longer one, that has made the block `size` bytes long. `recall` may be
 * null. */
void matcher_add_line(Matcher *matcher, const char *block, size_t size, Recall *recall);

/* The matcher owns the result, until the next line. */
Matches matcher_end_block(Matcher *matcher);
