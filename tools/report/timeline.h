/* Calls by frame, in a fixed amount of memory: as the frames grow in number, neighbours share a column. */
#pragma once

#include <cJSON.h>
#include <stdint.h>

enum { TIMELINE_COLUMNS = 512 };

typedef struct Column {
    uint64_t calls;
    uint64_t peak; /* the calls of its busiest frame */
} Column;

/* Start from {0}. */
typedef struct Timeline {
    uint64_t frames;
    int shift; /* a column holds 1 << shift frames */
    Column columns[TIMELINE_COLUMNS];
} Timeline;

void timeline_add_frame(Timeline *timeline, uint64_t calls);

/* The caller owns it. */
cJSON *timeline_json(const Timeline *timeline);
