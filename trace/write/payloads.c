#include "trace/write/payloads.h"

#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* The key is a hash already. */
#define HASH_FUNCTION(key, length, hash) ((hash) = (unsigned)((const XXH128_hash_t *)(key))->low64)
#include "api/hash.h"

#include "api/memory.h"
#include "trace/base64.h"
#include "trace/numbers.h"

enum { PART_SIZE = 768 << 10 }; /* which makes a line of 1 MiB */

struct KnownPayload {
    XXH128_hash_t hash;
    uint64_t id;
    uint64_t total; /* the weight of the payloads up to and including this one */
    UT_hash_handle hh;
};

static void write_parts(Sink *sink, uint64_t id, const Data *data)
{
    size_t offset = 0;
    do {
        size_t size = data->size - offset < PART_SIZE ? data->size - offset : PART_SIZE;
        char *at = sink_reserve(sink, base64_length(size) + 4 * (size_t)NUMBER_ROOM);
        at = put_decimal(stpcpy(at, "{\"payload\":"), id);
        at = offset ? put_decimal(stpcpy(at, ",\"offset\":"), offset)
                    : put_decimal(stpcpy(at, ",\"size\":"), data->size);
        at = base64_encode(stpcpy(at, ",\"base64\":\""), (const char *)data->bytes + offset, size);
        sink_commit(sink, stpcpy(at, "\"}\n"));
        offset += size;
    } while (offset < data->size);
}

static void forget(KnownPayloads *payloads, KnownPayload *payload)
{
    HASH_DEL(payloads->table, payload);
    if (payloads->table == payload) /* for the analyzer, which cannot tell that the head has no predecessor */
        __builtin_unreachable();
    free(payload);
}

uint64_t payload_cite(KnownPayloads *payloads, const Data *data, uint64_t more)
{
    if (more > payloads->window)
        return 0;
    XXH128_hash_t hash = XXH3_128bits(data->bytes, data->size);
    KnownPayload *payload = NULL;
    HASH_FIND(hh, payloads->table, &hash, sizeof hash, payload);
    if (payload && payloads->total - payload->total + more <= payloads->window)
        return payload->id;
    if (payload)
        forget(payloads, payload);

    payloads->total += data->size + PAYLOAD_OVERHEAD;
    while (payloads->table && payloads->total - payloads->table->total > payloads->window)
        forget(payloads, payloads->table);
    payload = allocate(1, sizeof *payload);
    *payload = (KnownPayload){.hash = hash, .id = ++payloads->count, .total = payloads->total};
    HASH_ADD(hh, payloads->table, hash, sizeof hash, payload);
    write_parts(payloads->sink, payload->id, data);
    return payload->id;
}

void known_payloads_free(KnownPayloads *payloads)
{
    while (payloads->table)
        forget(payloads, payloads->table);
}
