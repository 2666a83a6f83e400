#include "trace/read/store.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/auxv.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* Seeded, so that a trace cannot choose ids that collide. */
#define HASH_FUNCTION(key, length, hash)                                                                     \
    ((hash) = (unsigned)XXH3_64bits_withSeed(key, length, getauxval(AT_RANDOM)))
#include "api/hash.h"

#include "api/memory.h"
#include "trace/base64.h"
#include "trace/format.h"

struct StoredPayload {
    uint64_t id;
    uint64_t total; /* the weight of the payloads up to and including this one */
    size_t size, filled, capacity;
    char *bytes;
    UT_hash_handle hh;
};

static StoredPayload *find(const Store *store, uint64_t id)
{
    StoredPayload *payload = NULL;
    HASH_FIND(hh, store->table, &id, sizeof id, payload);
    return payload;
}

static void forget(Store *store, StoredPayload *payload)
{
    HASH_DEL(store->table, payload);
    if (store->table == payload) /* for the analyzer, which cannot tell that the head has no predecessor */
        __builtin_unreachable();
    free(payload->bytes);
    free(payload);
}

static void begin_payload(Store *store, const PayloadPart *part)
{
    StoredPayload *payload = find(store, part->id);
    if (payload)
        forget(store, payload);
    store->total += part->size + PAYLOAD_OVERHEAD;
    while (store->table && store->total - store->table->total > store->window)
        forget(store, store->table);
    payload = store->newest = allocate(1, sizeof *payload);
    *payload = (StoredPayload){.id = part->id, .total = store->total, .size = part->size};
    HASH_ADD(hh, store->table, id, sizeof payload->id, payload);
}

/* Memory follows the bytes that have come, and not the size that the trace claims. */
static bool make_room(StoredPayload *payload, size_t size)
{
    size_t needed = payload->filled + size + 1;
    if (needed <= payload->capacity)
        return true;
    size_t capacity = 2 * needed < payload->size + 1 ? 2 * needed : payload->size + 1;
    char *bytes = realloc(payload->bytes, capacity);
    if (!bytes)
        return false;
    payload->bytes = bytes;
    payload->capacity = capacity;
    return true;
}

/* Returns what is wrong, or null. */
static const char *add_part(Store *store, const PayloadPart *part)
{
    if (!part->offset)
        begin_payload(store, part);
    StoredPayload *payload = store->newest;
    size_t size = base64_size(part->base64, part->length);
    if (!payload || payload->id != part->id || payload->filled != part->offset)
        return "lacks the part that comes before this one";
    if (size > payload->size - payload->filled)
        return "has more bytes than its size says";
    if (!make_room(payload, size))
        return "is too large for the memory that is left";
    if (!base64_decode(payload->bytes + payload->filled, part->base64, part->length))
        return "is not valid base64";
    payload->filled += size;
    payload->bytes[payload->filled] = '\0';
    return NULL;
}

bool store_add(Store *store, const PayloadPart *part, Text *problem)
{
    if (part->size > MAX_PAYLOAD_SIZE) {
        text_printf(problem, "payload %" PRIu64 " has a size of %" PRIu64 " bytes, above the limit of %d GiB",
                    part->id, part->size, MAX_PAYLOAD_SIZE >> 30);
        return false;
    }
    const char *mistake = add_part(store, part);
    if (mistake)
        text_printf(problem, "payload %" PRIu64 " %s", part->id, mistake);
    return !mistake;
}

bool store_find(const Store *store, uint64_t id, Data *data, Text *problem)
{
    const StoredPayload *payload = find(store, id);
    if (!payload) {
        text_printf(problem,
                    "payload %" PRIu64 " is missing: no line defines it within the %" PRIu64
                    " bytes of payloads before this one",
                    id, store->window);
        return false;
    }
    if (payload->filled < payload->size) {
        text_printf(problem, "payload %" PRIu64 " has only %zu of its %zu bytes", id, payload->filled,
                    payload->size);
        return false;
    }
    *data = (Data){
        .bytes = payload->bytes, .size = payload->size, .address = ADDRESS_OF_DATA, .state = DATA_PRESENT};
    return true;
}

void store_free(Store *store)
{
    while (store->table)
        forget(store, store->table);
}
