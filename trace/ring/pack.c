/* Data is a word, with its DataState in the low two bits and its size above, and then its bytes with at least
 * one zero after them, up to the end of a word. For a pointer to pointers the size is a count, and each item
 * is an address and its data. */
#include "trace/format.h"
#include "trace/ring/records.h"
#include "trace/schema.h"

/* A record is packed twice: to nowhere, to measure it, and then in earnest. */
typedef struct Packer {
    char *room; /* for all of it, as there nearly always is; or else */
    Ring *ring; /* to take it piece by piece */
    uint32_t size;
} Packer;

/* Inlining gives each kind of packer its own code, with no choice left to make. */
#define STEP static inline __attribute__((always_inline))

STEP void pack_bytes(Packer *packer, const void *bytes, size_t size)
{
    if (packer->room)
        memcpy(packer->room + packer->size, bytes, size);
    else if (packer->ring)
        ring_put(packer->ring, bytes, size);
    packer->size += size;
}

STEP void pack_word(Packer *packer, uint64_t word)
{
    pack_bytes(packer, &word, sizeof word);
}

STEP bool pack_state(Packer *packer, const Data *data, size_t size)
{
    bool fits = data->size <= MAX_PAYLOAD_SIZE && packer->size < 2U * MAX_PAYLOAD_SIZE;
    bool present = data->state == DATA_PRESENT && fits;
    pack_word(packer, present                      ? (uint64_t)size << 2 | DATA_PRESENT
                      : data->state == DATA_ABSENT ? DATA_ABSENT
                                                   : DATA_LOST);
    return present;
}

STEP void pack_data(Packer *packer, const Data *data)
{
    if (!pack_state(packer, data, data->size))
        return;
    size_t whole = data->size & ~(size_t)7;
    uint64_t last = 0;
    for (size_t i = data->size; i > whole; i--)
        last = last << 8 | ((const uint8_t *)data->bytes)[i - 1];
    pack_bytes(packer, data->bytes, whole);
    pack_word(packer, last);
}

STEP void pack_items(Packer *packer, const Data *data)
{
    const Data *items = data->bytes;
    size_t count = data->size / sizeof(Data);
    if (!pack_state(packer, data, count))
        return;
    for (size_t i = 0; i < count; i++) {
        pack_word(packer, items[i].address);
        pack_data(packer, &items[i]);
    }
}

STEP void pack_pointers(Packer *packer, const Call *call, RecordKind kind)
{
    const Function *function = &functions[call->function];
    for (int i = 0; call->data && i <= function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        if (!parameter->indirection || !record_holds(kind, function, i))
            continue;
        if (parameter->indirection == 1)
            pack_data(packer, &call->data[i]);
        else
            pack_items(packer, &call->data[i]);
    }
}

STEP void pack_whole_call(Packer packer, const Record *record, const Call *call, const Value *values,
                          size_t count)
{
    pack_bytes(&packer, record, sizeof *record);
    for (size_t i = 0; i < count; i++)
        pack_word(&packer, values[i].u);
    pack_pointers(&packer, call, record->kind);
}

STEP void pack_call(Ring *ring, RecordKind kind, uint32_t thread, const Call *call, const Value *values,
                    size_t count)
{
    Packer measure = {.size = sizeof(Record) + count * sizeof(Value)};
    pack_pointers(&measure, call, kind);
    const Record record = {.size = measure.size,
                           .kind = kind,
                           .has_data = call->data != NULL,
                           .subject = call->function,
                           .thread = thread,
                           .site = call->site,
                           .n = call->n};
    char *room = ring_claim(ring, record.size);
    if (room)
        pack_whole_call((Packer){.room = room}, &record, call, values, count);
    else
        pack_whole_call((Packer){.ring = ring}, &record, call, values, count);
    ring_publish(ring);
}

void record_call(Ring *ring, uint32_t thread, const Call *call)
{
    pack_call(ring, RECORD_CALL, thread, call, call->args, functions[call->function].parameter_count);
}

static bool has_outcome(const Call *call)
{
    const Function *function = &functions[call->function];
    for (int i = 0; call->data && i < function->parameter_count; i++)
        if (function->parameters[i].is_output)
            return true;
    bool has_result_data = call->data && function->parameters[function->parameter_count].indirection;
    return call->result.u || call->error || call->error_predicted || has_result_data;
}

void record_outcome(Ring *ring, uint32_t thread, const Call *call, bool adjacent)
{
    if (adjacent && !has_outcome(call)) {
        ring_put(ring, &(Record){.size = SHORTEST_RECORD, .kind = RECORD_RETURN}, SHORTEST_RECORD);
        ring_publish(ring);
        return;
    }
    Value values[] = {call->result, {.u = (uint64_t)call->error << 1 | call->error_predicted}};
    pack_call(ring, RECORD_OUTCOME, thread, call, values, COUNT_OF(values));
}

static void pack_fields(Packer *packer, const Schema *schema, const void *body)
{
    for (const Field *field = schema->fields; field->name; field++) {
        if (field->kind == FIELD_LIST) {
            const List *list = field_list(field, body);
            pack_word(packer, list->count);
            for (size_t i = 0; i < list->count; i++)
                pack_fields(packer, field->items, list_item(field, list, i));
        } else if (field->kind == FIELD_STRING || field->kind == FIELD_DATA) {
            Data data = field_data(field, body);
            pack_data(packer, &data);
        } else {
            pack_word(packer, field_get(field, body).u);
        }
    }
}

void record_fact(Ring *ring, uint32_t thread, uint64_t before_call, const Fact *fact)
{
    const char *body = (const char *)fact + FACT_BODY;
    Packer measure = {.size = sizeof(Record)};
    pack_fields(&measure, &fact_schemas[fact->kind], body);
    Record record = {
        .size = measure.size, .kind = RECORD_FACT, .subject = fact->kind, .n = before_call, .thread = thread};
    ring_put(ring, &record, sizeof record);
    pack_fields(&(Packer){.ring = ring, .size = sizeof record}, &fact_schemas[fact->kind], body);
    ring_publish(ring);
}
