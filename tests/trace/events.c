#include "tests/trace/events.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "api/enums.h"
#include "trace/schema.h"
#include "trace/writer.h"

uint64_t random_bits(Generator *generator)
{
    generator->state = generator->state * UINT64_C(6364136223846793005) + 1;
    uint64_t mixed = (generator->state ^ generator->state >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return mixed ^ mixed >> 29;
}

uint64_t random_below(Generator *generator, uint64_t limit)
{
    return random_bits(generator) % limit;
}

static Value random_real(Generator *generator, Type type)
{
    static const double edges[] = {0,        1,       0.1,     1e-5,      1e15,     1e22, 0x1p53,
                                   0x1p-149, FLT_MAX, DBL_MAX, 0x1p-1074, INFINITY, NAN};
    double number = 0;
    switch (random_below(generator, 4)) {
    case 0:
        number = edges[random_below(generator, COUNT_OF(edges))];
        break;
    case 1:
        number = (double)random_below(generator, 1000000) / pow(10, (double)random_below(generator, 12));
        break;
    case 2:
        number = ldexp((double)random_bits(generator), -(int)random_below(generator, 130));
        break;
    default: { /* any bits, and often those of a NaN */
        uint64_t bits = random_bits(generator) | (random_below(generator, 4) ? 0 : UINT64_MAX << 52);
        return (Value){.u = type == TYPE_FLOAT ? bits >> 32 : bits};
    }
    }
    number = random_below(generator, 2) ? -number : number;
    Value value = {0};
    if (type == TYPE_FLOAT)
        value.f = (float)number;
    else
        value.d = number;
    return value;
}

Value random_value(Generator *generator, Type type)
{
    if (type == TYPE_FLOAT || type == TYPE_DOUBLE)
        return random_real(generator, type);
    uint64_t shift = random_below(generator, 64);
    uint64_t choices[] = {random_below(generator, 3), enums[random_below(generator, enum_count)].value,
                          (UINT64_C(1) << shift) - 1, UINT64_MAX << shift, random_bits(generator) >> shift};
    return data_element(&(Data){.bytes = &choices[random_below(generator, COUNT_OF(choices))]}, type, 0);
}

static char *random_text(Generator *generator, size_t length)
{
    static const char *const pieces[] = {"void main() {", "\n",  "\t", "\r",   "\"",   "\\",
                                         "\\u0000",       "é",   "😀",  "\x1b", "\x7f", "}",
                                         "0x10",          "\xff"};
    char *text = arena_take(&generator->arena, length * strlen(pieces[0]) + 1);
    char *end = stpcpy(text, "");
    size_t choices = COUNT_OF(pieces) - (random_below(generator, 4) != 0);
    while (length--)
        end = stpcpy(end, pieces[random_below(generator, choices)]);
    return text;
}

static Data random_elements(Generator *generator, Type type)
{
    size_t count = random_below(generator, random_below(generator, 4) ? 6 : 300);
    if (type == TYPE_CHAR && random_below(generator, 4)) {
        const char *text = random_text(generator, count);
        return (Data){.bytes = text, .size = strlen(text), .state = DATA_PRESENT};
    }
    /* A few contents come again and again. */
    Generator repeated = {random_below(generator, 8)};
    Generator *source = random_below(generator, 2) ? generator : &repeated;
    count = source == generator ? count : 200;
    size_t size = type_size(type);
    char *bytes = arena_take(&generator->arena, count * size);
    for (size_t i = 0; i < count; i++) {
        Value value = random_value(source, type);
        memcpy(bytes + i * size, &value, size);
    }
    bool ragged = count && type != TYPE_INTPTR && type != TYPE_HANDLE && !random_below(generator, 16);
    return (Data){.bytes = bytes, .size = count * size - ragged, .state = DATA_PRESENT};
}

static Data random_data(Generator *generator, Type type, int indirection)
{
    if (!random_below(generator, 4))
        return (Data){.state = random_below(generator, 4) ? DATA_ABSENT : DATA_LOST};
    if (indirection == 1)
        return random_elements(generator, type);
    size_t count = random_below(generator, 5);
    Data *items = arena_take(&generator->arena, count * sizeof *items);
    for (size_t i = 0; i < count; i++) {
        items[i] = random_data(generator, type, 1);
        items[i].address = random_value(generator, TYPE_HANDLE).u;
    }
    return (Data){.bytes = items, .size = count * sizeof *items, .state = DATA_PRESENT};
}

void random_call(Generator *generator, FunctionId id, Call *call)
{
    arena_clear(&generator->arena);
    const Function *function = &functions[id];
    int count = function->parameter_count;
    Value *args = arena_take(&generator->arena, (count + 1) * sizeof *args);
    Data *data = arena_take(&generator->arena, (count + 1) * sizeof *data);
    *call = (Call){.n = ++generator->calls, .function = id, .args = args, .data = data};
    call->unfinished = !random_below(generator, 32);
    for (int i = 0; i <= count; i++) {
        const Parameter *parameter = &function->parameters[i];
        Type type = parameter->indirection ? TYPE_HANDLE : parameter->type;
        bool is_known = type != TYPE_VOID && (i < count || !call->unfinished);
        args[i] = is_known ? random_value(generator, type) : (Value){0};
        data[i] = is_known && parameter->indirection
                      ? random_data(generator, parameter->type, parameter->indirection)
                      : (Data){0};
    }
    call->result = args[count];
    call->site = random_value(generator, TYPE_UINT32).u;
    if (!call->unfinished && !random_below(generator, 8)) {
        call->error = random_value(generator, TYPE_ENUM).u;
        call->error_predicted = random_below(generator, 2);
    }
}

static void random_fields(Generator *generator, const Schema *schema, char *body)
{
    memset(body, 0, schema->size);
    for (const Field *field = schema->fields; field->name; field++) {
        void *member = body + field->offset;
        if (field->kind == FIELD_LIST) {
            size_t count = random_below(generator, 4);
            char *items = arena_take(&generator->arena, count * field->items->size);
            for (size_t i = 0; i < count; i++)
                random_fields(generator, field->items, items + i * field->items->size);
            *(List *)member = (List){items, count};
        } else if (field->kind == FIELD_STRING) {
            *(const char **)member =
                random_below(generator, 8) ? random_text(generator, random_below(generator, 30)) : NULL;
        } else if (field->kind == FIELD_DATA) {
            *(Data *)member = random_data(generator, TYPE_VOID, 1);
        } else {
            field_set(field, body, random_value(generator, field_type(field)));
        }
    }
}

EventKind random_event(Generator *generator, Event *event)
{
    if (random_below(generator, 8)) {
        random_call(generator, random_below(generator, FUNCTION_COUNT), &event->call);
        return EVENT_CALL;
    }
    arena_clear(&generator->arena);
    event->fact.kind = random_below(generator, FACT_KIND_COUNT);
    random_fields(generator, &fact_schemas[event->fact.kind], (char *)&event->fact + FACT_BODY);
    return EVENT_FACT;
}

void write_random_trace(int descriptor, bool compressed, uint64_t seed, int count, int64_t window)
{
    TraceWriter *writer =
        trace_writer_create(descriptor, compressed, &(TraceHeader){.payload_window = window});
    Generator generator = {seed};
    for (int i = 0; i < count; i++) {
        Event event;
        if (random_event(&generator, &event) == EVENT_CALL)
            trace_write_call(writer, &event.call);
        else
            trace_write_fact(writer, &event.fact);
    }
    trace_writer_finish(writer);
    arena_clear(&generator.arena);
}

/* The address counts only where there is no data. */
static void spell_pointer(Text *text, const Data *data, int indirection, uint64_t address)
{
    if (data->state != DATA_PRESENT) {
        text_printf(text, " %s%" PRIx64, data->state == DATA_LOST ? "lost@" : "@", address);
        return;
    }
    const Data *items = data->bytes;
    const uint8_t *bytes = data->bytes;
    text_add(text, " <");
    for (size_t i = 0; indirection == 2 && i < data->size / sizeof *items; i++)
        spell_pointer(text, &items[i], 1, items[i].address);
    for (size_t i = 0; indirection == 1 && i < data->size; i++)
        text_add_bytes(text, (char[]){"0123456789abcdef"[bytes[i] >> 4], "0123456789abcdef"[bytes[i] & 15]},
                       2);
    text_add(text, ">");
}

static void spell_call(Text *text, const Call *call)
{
    const Function *function = &functions[call->function];
    text_printf(text, "%" PRIu64 " %s", call->n, function->name);
    for (int i = 0; i <= function->parameter_count; i++) {
        uint64_t bits = i < function->parameter_count ? call->args[i].u : call->result.u;
        if (function->parameters[i].indirection)
            spell_pointer(text, call->data ? &call->data[i] : &(Data){0}, function->parameters[i].indirection,
                          bits);
        else
            text_printf(text, " %" PRIx64, bits);
    }
    text_printf(text, " site=%u error=%x%s%s", call->site, call->error,
                call->error_predicted ? " predicted" : "", call->unfinished ? " unfinished" : "");
}

static void spell_fields(Text *text, const Schema *schema, const void *body)
{
    text_printf(text, "%s(", schema->name);
    for (const Field *field = schema->fields; field->name; field++) {
        if (field->kind == FIELD_LIST) {
            for (size_t i = 0; i < field_list(field, body)->count; i++)
                spell_fields(text, field->items, list_item(field, field_list(field, body), i));
            text_add(text, ";");
        } else if (field->kind == FIELD_STRING || field->kind == FIELD_DATA) {
            Data data = field_data(field, body);
            spell_pointer(text, &data, 1, 0);
        } else {
            text_printf(text, " %" PRIx64, field_get(field, body).u);
        }
    }
    text_add(text, ")");
}

void spell_exactly(Text *text, EventKind kind, const Event *event)
{
    if (kind == EVENT_CALL)
        spell_call(text, &event->call);
    else
        spell_fields(text, &fact_schemas[event->fact.kind], (const char *)&event->fact + FACT_BODY);
}
