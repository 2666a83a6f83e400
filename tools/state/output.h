/* What `glvet state` prints. */
#pragma once

#include "tools/state/listing.h"

/* The state with which one call is made. */
typedef struct Moment {
    uint64_t n, frame;
    Call *call; /* null until it has come */
    int64_t context;
    StateListing listing;
} Moment;

typedef struct StateOutput {
    const Origins *origins;
    bool is_json, colour;
} StateOutput;

void print_state(const StateOutput *output, const Moment *moment);

/* Both listings must have the defaults. */
void print_differences(const StateOutput *output, const Moment *moment, const Moment *other);
