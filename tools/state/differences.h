/* What differs between two listings. */
#pragma once

#include "tools/state/listing.h"

/* Borrowed from the two listings. One is null where its listing has no such item. */
typedef struct Difference {
    const StateItem *sides[2];
} Difference;

typedef struct Differences {
    Difference *items; /* for free(); in the listings' order */
    size_t count;
} Differences;

/* The same value, set by different calls, is no difference. */
Differences listings_compare(const StateListing *first, const StateListing *second);
