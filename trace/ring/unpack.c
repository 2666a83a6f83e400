/* The reverse of pack.c. It trusts the records, which come from this build's own layer. */
#include "trace/ring/records.h"
#include "trace/schema.h"

typedef const uint64_t *Cursor;

static Data unpack_data(Cursor *cursor)
{
    uint64_t word = *(*cursor)++;
    Data data = {.state = word & 3};
    if (data.state == DATA_PRESENT) {
        data.bytes = *cursor;
        data.size = word >> 2;
        *cursor += data.size / sizeof word + 1;
    }
    return data;
}

/* A 32-bit game's handles and offsets take half the room that they do here. */
static Data widen(Unpacker *unpacker, Data data, Type type)
{
    if ((type != TYPE_INTPTR && type != TYPE_HANDLE) || unpacker->pointer_size >= sizeof(intptr_t) ||
        data.state != DATA_PRESENT)
        return data;
    size_t count = data.size / sizeof(int32_t);
    Value *wide = arena_take(&unpacker->arena, count * sizeof(Value));
    for (size_t i = 0; i < count; i++)
        wide[i] = data_element(&data, type == TYPE_INTPTR ? TYPE_INT32 : TYPE_UINT32, i);
    return (Data){.bytes = wide, .size = count * sizeof(Value), .state = DATA_PRESENT};
}

static Data unpack_items(Unpacker *unpacker, Cursor *cursor, Type type)
{
    uint64_t word = *(*cursor)++;
    if ((word & 3) != DATA_PRESENT)
        return (Data){.state = word & 3};
    size_t count = word >> 2;
    Data *items = arena_take(&unpacker->arena, count * sizeof(Data));
    for (size_t i = 0; i < count; i++) {
        uint64_t address = *(*cursor)++;
        items[i] = widen(unpacker, unpack_data(cursor), type);
        items[i].address = address;
    }
    return (Data){.bytes = items, .size = count * sizeof(Data), .state = DATA_PRESENT};
}

static void unpack_pointers(Unpacker *unpacker, Cursor cursor, RecordKind kind, Call *call)
{
    const Function *function = &functions[call->function];
    for (int i = 0; i <= function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        Data data = {0};
        if (parameter->indirection && record_holds(kind, function, i))
            data = parameter->indirection == 1 ? widen(unpacker, unpack_data(&cursor), parameter->type)
                                               : unpack_items(unpacker, &cursor, parameter->type);
        if (!call->data || data.state != DATA_ABSENT)
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it takes an array member for null
            unpacker->data[i] = data;
    }
    call->data = unpacker->data;
}

void unpack_call(Unpacker *unpacker, const Record *record, const Record *outcome, Call *call)
{
    arena_clear(&unpacker->arena);
    *call = (Call){.n = record->n,
                   .function = record->subject,
                   .site = record->site,
                   .args = (const Value *)(record + 1),
                   .unfinished = !outcome};
    if (record->has_data)
        unpack_pointers(unpacker, (Cursor)(record + 1) + functions[call->function].parameter_count,
                        RECORD_CALL, call);
    if (!outcome || outcome->kind == RECORD_RETURN)
        return;
    Cursor words = (Cursor)(outcome + 1);
    call->result.u = words[0];
    call->error = words[1] >> 1;
    call->error_predicted = words[1] & 1;
    if (outcome->has_data)
        unpack_pointers(unpacker, words + 2, RECORD_OUTCOME, call);
}

static void unpack_fields(Unpacker *unpacker, Cursor *cursor, const Schema *schema, char *body)
{
    memset(body, 0, schema->size);
    for (const Field *field = schema->fields; field->name; field++) {
        void *member = body + field->offset;
        if (field->kind == FIELD_LIST) {
            size_t count = *(*cursor)++;
            char *items = arena_take(&unpacker->arena, count * field->items->size);
            for (size_t i = 0; i < count; i++)
                unpack_fields(unpacker, cursor, field->items, items + i * field->items->size);
            *(List *)member = (List){items, count};
        } else if (field->kind == FIELD_STRING) {
            *(const char **)member = unpack_data(cursor).bytes;
        } else if (field->kind == FIELD_DATA) {
            *(Data *)member = unpack_data(cursor);
        } else {
            field_set(field, body, (Value){.u = *(*cursor)++});
        }
    }
}

void unpack_fact(Unpacker *unpacker, const Record *record, Fact *fact)
{
    arena_clear(&unpacker->arena);
    Cursor cursor = (Cursor)(record + 1);
    fact->kind = record->subject;
    unpack_fields(unpacker, &cursor, &fact_schemas[fact->kind], (char *)fact + FACT_BODY);
}
