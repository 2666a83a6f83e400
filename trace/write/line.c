#include "trace/write/line.h"

#include <math.h>

#include "api/describe.h"
#include "api/enums.h"
#include "trace/base64.h"

/* What stays in place, where people can read and edit it. The allowance and the most items keep a line well
 * within a reader's limits. */
enum { INLINE_ELEMENTS = 64, INLINE_BYTES = 48, INLINE_ALLOWANCE = 1 << 20, MOST_ITEMS = 1 << 17 };

static char *put_integer(char *at, Value value, bool is_signed)
{
    bool negative = is_signed && value.i < 0;
    uint64_t size = negative ? -value.u : value.u;
    bool quoted = size > MAX_EXACT_INTEGER;
    *at = '"';
    at += quoted;
    *at = '-';
    at = put_decimal(at + negative, size);
    *at = '"';
    return at + quoted;
}

static char *put_nonfinite(char *at, double value, uint64_t bits, uint64_t usual_nan)
{
    if (isinf(value))
        return stpcpy(at, value < 0 ? "\"-Infinity\"" : "\"Infinity\"");
    at = stpcpy(at, "\"NaN");
    return stpcpy(bits == usual_nan ? at : put_hexadecimal(stpcpy(at, ":"), bits), "\"");
}

static char *put_address(char *at, uint64_t address)
{
    return stpcpy(put_hexadecimal(stpcpy(at, "\""), address), "\"");
}

static void spell_name(Text *text, Spelling spelling, uint32_t value)
{
    const char *name = spelling.type == TYPE_ENUM ? enum_name(spelling.api, spelling.group, value) : NULL;
    text_clear(text);
    if (name) {
        text_printf(text, "\"%s\"", name);
    } else if (spelling.type == TYPE_BITFIELD && spelling.group != GROUP_NONE && value) {
        text_add(text, "\"");
        describe_bitfield(text, spelling.group, value);
        text_add(text, "\"");
    } else {
        text_printf(text, "%u", value);
    }
}

static void add_name(Line *line, Spelling spelling, uint32_t value)
{
    uint64_t key =
        (uint64_t)spelling.type << 56 | (uint64_t)spelling.api << 48 | (uint64_t)spelling.group << 32 | value;
    Spelled *spelled = &line->spelled[(key * UINT64_C(0x9E3779B97F4A7C15) >> 40) % COUNT_OF(line->spelled)];
    if (spelled->key != key) {
        spell_name(&line->scratch, spelling, value);
        if (line->scratch.length > sizeof spelled->text) {
            line_add(line, text_string(&line->scratch));
            return;
        }
        spelled->key = key;
        spelled->length = line->scratch.length;
        memcpy(spelled->text, text_string(&line->scratch), spelled->length);
    }
    line_commit(line, mempcpy(line_reserve(line, spelled->length), spelled->text, spelled->length));
}

static char *put_value(char *at, Type type, Value value)
{
    switch (type) {
    case TYPE_FLOAT:
        return isfinite(value.f) ? put_float(at, value.f)
                                 : put_nonfinite(at, value.f, (uint32_t)value.u, FLOAT_NAN);
    case TYPE_DOUBLE:
        return isfinite(value.d) ? put_double(at, value.d) : put_nonfinite(at, value.d, value.u, DOUBLE_NAN);
    case TYPE_HANDLE:
        return value.u ? put_address(at, value.u) : stpcpy(at, "null");
    case TYPE_BOOLEAN:
        return value.u > 1 ? put_integer(at, value, false) : stpcpy(at, value.u ? "true" : "false");
    default:
        return put_integer(at, value, type_is_signed(type));
    }
}

void line_add_value(Line *line, Spelling spelling, Value value)
{
    if (spelling.type == TYPE_ENUM || spelling.type == TYPE_BITFIELD)
        add_name(line, spelling, (uint32_t)value.u);
    else
        line_commit(line, put_value(line_reserve(line, NUMBER_ROOM), spelling.type, value));
}

static void add_without_data(Line *line, bool lost, uint64_t address)
{
    char *at = line_reserve(line, 2 * (size_t)NUMBER_ROOM);
    if (lost)
        at = stpcpy(put_address(stpcpy(at, "{\"lost\":true,\"address\":"), address), "}");
    else if (address > UINT32_MAX)
        at = stpcpy(put_address(stpcpy(at, "{\"address\":"), address), "}");
    else
        at = address ? put_decimal(at, address) : stpcpy(at, "null");
    line_commit(line, at);
}

static bool take_allowance(Line *line, size_t size)
{
    if (size > INLINE_ALLOWANCE - line->inlined)
        return false;
    line->inlined += size;
    return true;
}

/* Readers that are written in C lose what follows a null character. */
static bool is_text(const Data *data)
{
    const char *bytes = data->bytes;
    for (size_t at = 0, length = 0; at < data->size; at += length) {
        length = bytes[at] ? utf8_length(bytes + at, data->size - at) : 0;
        if (!length)
            return false;
    }
    return true;
}

static void add_elements(Line *line, Spelling spelling, const Data *data, size_t count)
{
    line_add(line, "[");
    for (size_t i = 0; i < count; i++) {
        if (i)
            line_add(line, ",");
        line_add_value(line, spelling, data_element(data, spelling.type, i));
    }
    line_add(line, "]");
}

static bool add_bytes(Line *line, const Data *data)
{
    if (data->size <= INLINE_BYTES && take_allowance(line, data->size)) {
        line_add(line, "{\"base64\":\"");
        line_commit(line,
                    base64_encode(line_reserve(line, base64_length(data->size)), data->bytes, data->size));
        line_add(line, "\"}");
        return true;
    }
    uint64_t id = data->size <= MAX_PAYLOAD_SIZE
                      ? payload_cite(&line->payloads, data, line->weight - data_weight(data, 1))
                      : 0;
    if (id) {
        line->cites_payload = true;
        line_add(line, "{\"payload\":");
        line_commit(line, put_decimal(line_reserve(line, NUMBER_ROOM), id));
        line_add(line, "}");
    }
    return id;
}

/* False when the format cannot hold it. */
static bool add_data(Line *line, Spelling spelling, const Data *data)
{
    Type type = spelling.type;
    if (type == TYPE_CHAR && is_text(data) && take_allowance(line, data->size)) {
        text_add_json(&line->text, data->bytes, data->size);
        return true;
    }
    if (type == TYPE_CHAR || type == TYPE_VOID)
        return add_bytes(line, data);

    /* The bytes of what is as wide as a pointer would mean something else on another machine. */
    bool never_bytes = type == TYPE_INTPTR || type == TYPE_HANDLE;
    size_t size = type_size(type);
    size_t count = (uint32_t)data->size / (uint32_t)size;
    bool is_short = count <= INLINE_ELEMENTS && count * size == data->size;
    if (!(never_bytes || is_short) || !take_allowance(line, count * (INLINE_ALLOWANCE / MOST_ITEMS)))
        return !never_bytes && add_bytes(line, data);
    add_elements(line, spelling, data, count);
    return true;
}

static bool add_items(Line *line, Spelling spelling, const Data *data)
{
    const Data *items = data->bytes;
    size_t count = data->size / sizeof(Data);
    if (count > MOST_ITEMS)
        return false;
    line_add(line, "[");
    for (size_t i = 0; i < count; i++) {
        if (i)
            line_add(line, ",");
        line_add_pointer(line, spelling, 1, &items[i], items[i].address);
    }
    line_add(line, "]");
    return true;
}

void line_add_pointer(Line *line, Spelling spelling, int indirection, const Data *data, uint64_t address)
{
    DataState state = data ? data->state : DATA_ABSENT;
    if (state != DATA_PRESENT || !(indirection == 1 ? add_data : add_items)(line, spelling, data))
        add_without_data(line, state != DATA_ABSENT, address);
}

uint64_t data_weight(const Data *data, int indirection)
{
    if (data->state != DATA_PRESENT)
        return 0;
    if (indirection == 1)
        return data->size + PAYLOAD_OVERHEAD;
    uint64_t weight = 0;
    for (size_t i = 0; i < data->size / sizeof(Data); i++)
        weight += data_weight((const Data *)data->bytes + i, 1);
    return weight;
}

void line_finish(Line *line)
{
    Sink *sink = line->payloads.sink;
    line_add(line, "\n");
    sink_commit(sink, mempcpy(sink_reserve(sink, line->text.length), line->text.bytes, line->text.length));
    line->text.length = line->inlined = line->weight = 0;
    line->cites_payload = false;
}

void line_free(Line *line)
{
    known_payloads_free(&line->payloads);
    text_free(&line->text);
    text_free(&line->scratch);
}
