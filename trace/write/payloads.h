/* The payloads that a reader still has. It keeps their hashes, not their bytes. Start with the sink and the
 * window set, and end with known_payloads_free. */
#pragma once

#include "trace/write/sink.h"

typedef struct KnownPayload KnownPayload;

typedef struct KnownPayloads {
    Sink *sink;
    uint64_t window;
    uint64_t total; /* the weight of all payloads so far */
    uint64_t count;
    KnownPayload *table; /* oldest first */
} KnownPayloads;

/* The id of a payload with these bytes, which is written unless the reader will still have it after
 * `more` bytes of other payloads. 0 when `more` alone fills the window. */
uint64_t payload_cite(KnownPayloads *payloads, const Data *data, uint64_t more);

void known_payloads_free(KnownPayloads *payloads);
