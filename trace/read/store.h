/* The payloads that a trace may still cite. It owns their bytes, which a zero follows. Start with the window
 * set, and end with store_free. */
#pragma once

#include "api/call.h"
#include "api/text.h"

typedef struct StoredPayload StoredPayload;

typedef struct Store {
    uint64_t window;
    uint64_t total;       /* the weight of all payloads so far */
    StoredPayload *table; /* oldest first */
    StoredPayload *newest;
} Store;

/* One line of a payload. Only the first, at offset 0, has a size. */
typedef struct PayloadPart {
    uint64_t id, size, offset;
    const char *base64;
    size_t length;
} PayloadPart;

/* On failure, each adds the cause to `problem`. */
bool store_add(Store *store, const PayloadPart *part, Text *problem);
bool store_find(const Store *store, uint64_t id, Data *data, Text *problem);

void store_free(Store *store);
