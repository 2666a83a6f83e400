/* The hot path. Each function takes the text and returns what follows its part, or null when the text is not
 * as expected, and passes a null text through. The null byte at the window's end matches nothing, so no
 * function goes further than the slack beyond it. */
#include <string.h>

#include "trace/base64.h"
#include "trace/numbers.h"
#include "trace/read/decoder.h"
#include "trace/schema.h"

enum { MOST_ELEMENTS = 64, LONGEST_NUMBER = 32 };

static inline const char *skip(const char *text, const char *expected)
{
    size_t length = strlen(expected);
    return text && memcmp(text, expected, length) == 0 ? text + length : NULL;
}

static inline const char *skip_piece(const char *text, const Template *form, int index)
{
    if (!text)
        return NULL;
    const char *piece = form->text + form->starts[index];
    size_t length = form->starts[index + 1] - form->starts[index];
    for (size_t done = 0; done < length; done += sizeof(uint64_t)) {
        uint64_t found = 0;
        uint64_t expected = 0;
        memcpy(&found, text + done, sizeof found);
        memcpy(&expected, piece + done, sizeof expected);
        size_t beyond = length - done < sizeof found ? sizeof found - (length - done) : 0;
        if ((found ^ expected) << 8 * beyond)
            return NULL;
    }
    return text + length;
}

/* The closing quote of a string that has no escape. */
static inline const char *find_quote(const char *text)
{
    const char *end = text ? text + strcspn(text, "\"\\\n") : NULL;
    return end && *end == '"' ? end : NULL;
}

static inline const char *scan_value(Decoder *decoder, const char *text, Type type, Value *value)
{
    if (!text)
        return NULL;
    if (*text == '"') {
        const char *end = find_quote(++text);
        return end && value_from_string(&decoder->names, text, end - text, type, value) == VALUE_GOOD
                   ? end + 1
                   : NULL;
    }
    double number = *text == 't';
    const char *end = *text == 't'                          ? skip(text, "true")
                      : *text == 'f'                        ? skip(text, "false")
                      : *text == 'n' && type == TYPE_HANDLE ? skip(text, "null")
                                                            : scan_number(text, &number);
    return end && end - text <= LONGEST_NUMBER && value_from_number(number, type, value) == VALUE_GOOD ? end
                                                                                                       : NULL;
}

static inline const char *scan_count(const char *text, uint64_t *count)
{
    enum { MOST_DIGITS = 15 };
    if (!text)
        return NULL;
    const char *at = text;
    uint64_t number = 0;
    for (; *at >= '0' && *at <= '9'; at++)
        number = number * 10 + (*at - '0');
    *count = number;
    return at > text && at - text <= MOST_DIGITS ? at : NULL;
}

static const char *scan_elements(Decoder *decoder, const char *text, Type type, Data *data)
{
    size_t size = type_size(type);
    char *bytes = arena_take(&decoder->arena, MOST_ELEMENTS * size + sizeof(Value));
    *data = (Data){.bytes = bytes, .address = ADDRESS_OF_DATA, .state = DATA_PRESENT};
    for (size_t count = 0; count < MOST_ELEMENTS; count++) {
        Value value = {0};
        text = scan_value(decoder, text + 1, type, &value);
        memcpy(bytes + data->size, &value, sizeof value);
        data->size += size;
        if (!text || *text != ',')
            return skip(text, "]");
    }
    return NULL;
}

static const char *scan_base64(Decoder *decoder, const char *text, Data *data)
{
    enum { LONGEST = 1024 };
    const char *end = find_quote(text);
    if (!end || end - text > LONGEST)
        return NULL;
    size_t size = base64_size(text, end - text);
    char *bytes = arena_take(&decoder->arena, size);
    *data = (Data){.bytes = bytes, .size = size, .address = ADDRESS_OF_DATA, .state = DATA_PRESENT};
    return base64_decode(bytes, text, end - text) ? end + 1 : NULL;
}

static const char *scan_pointer(Decoder *decoder, const char *text, Type type, Data *data)
{
    if (!text)
        return NULL;
    if (*text == '[')
        return scan_elements(decoder, text, type, data);
    const char *at = skip(text, "{\"base64\":\"");
    if (at)
        return skip(scan_base64(decoder, at, data), "}");
    Value number = {0};
    at = scan_count(skip(text, "{\"payload\":"), &number.u);
    if (at)
        return store_find(&decoder->store, number.u, data, &decoder->problem) ? skip(at, "}") : NULL;
    at = skip(text, "{\"address\":");
    at = at             ? skip(scan_value(decoder, at, TYPE_HANDLE, &number), "}")
         : *text == 'n' ? skip(text, "null")
                        : scan_count(text, &number.u);
    *data = (Data){.address = number.u};
    return at;
}

static inline const char *scan_argument(Decoder *decoder, const char *text, const Parameter *parameter,
                                        int index)
{
    Data *data = &decoder->data[index];
    *data = (Data){0};
    if (!parameter->indirection)
        return scan_value(decoder, text, parameter->type, &decoder->args[index]);
    if (parameter->indirection > 1)
        return NULL;
    text = scan_pointer(decoder, text, parameter->type, data);
    decoder->args[index].u = data->address;
    data->address = 0;
    return text;
}

/* A program repeats itself, so the function that followed the last one before is worth a try. */
static const char *scan_function(Decoder *decoder, const char *text, FunctionId *function)
{
    uint16_t *successor = &decoder->successors[decoder->last_function];
    const char *end = skip_piece(text, template_of(&decoder->templates, *successor), 0);
    if (!end) {
        const char *name = skip(text, ",\"fn\":\"");
        const char *quote = find_quote(name);
        FunctionId found = quote ? function_from_string(&decoder->names, name, quote - name) : FUNCTION_COUNT;
        if (found == FUNCTION_COUNT)
            return NULL;
        *successor = found;
        end = skip_piece(text, template_of(&decoder->templates, found), 0);
    }
    *function = decoder->last_function = *successor;
    return end;
}

const char *scan_call(Decoder *decoder, const char *text, Call *call)
{
    *call = (Call){.args = decoder->args};
    text = scan_count(skip(text, "{\"n\":"), &call->n);
    text = text ? scan_function(decoder, text, &call->function) : NULL;
    if (!text)
        return NULL;
    const Function *function = &functions[call->function];
    const Template *form = template_of(&decoder->templates, call->function);
    int count = function->parameter_count;
    for (int i = 0; i < count; i++)
        text = skip_piece(scan_argument(decoder, text, &function->parameters[i], i), form, i + 1);

    uint64_t site = 0;
    const char *at = skip(text, ",\"site\":");
    text = at ? scan_count(at, &site) : text;
    call->site = site;
    call->data = form->has_pointers ? decoder->data : NULL;
    decoder->data[count] = (Data){0};
    if (form->has_result) {
        text = scan_argument(decoder, skip(text, ",\"result\":"), &function->parameters[count], count);
        call->result = decoder->args[count];
    }
    return site <= UINT32_MAX ? skip(text, "}") : NULL;
}

static const char *scan_fields(Decoder *decoder, const char *text, const Schema *schema, char *body)
{
    memset(body, 0, schema->size);
    for (const Field *field = schema->fields; text && field->name; field++) {
        text = skip(skip(skip(text, ",\""), field->name), "\":");
        if (field->kind == FIELD_DATA) {
            Data *data = (Data *)(body + field->offset);
            text = scan_pointer(decoder, text, TYPE_VOID, data);
            data->address = 0;
        } else {
            Value value = {0};
            text = scan_value(decoder, text, field_type(field), &value);
            field_set(field, body, value);
        }
    }
    return skip(text, "}");
}

const char *scan_fact(Decoder *decoder, const char *text, Fact *fact)
{
    /* Those that can come with every draw. They have no string and no list. */
    static const FactKind frequent[] = {FACT_CLIENT_ARRAY, FACT_BUFFER_WRITE, FACT_THREAD, FACT_CURRENT};
    text = skip(text, "{\"fact\":\"");
    for (size_t i = 0; text && i < COUNT_OF(frequent); i++) {
        const Schema *schema = &fact_schemas[frequent[i]];
        const char *at = skip(skip(text, schema->name), "\"");
        if (at) {
            fact->kind = frequent[i];
            return scan_fields(decoder, at, schema, (char *)fact + FACT_BODY);
        }
    }
    return NULL;
}

const char *scan_payload(const char *text, PayloadPart *part)
{
    *part = (PayloadPart){0};
    text = scan_count(skip(text, "{\"payload\":"), &part->id);
    const char *at = skip(text, ",\"size\":");
    at = at ? scan_count(at, &part->size) : scan_count(skip(text, ",\"offset\":"), &part->offset);
    part->base64 = part->size || part->offset ? skip(at, ",\"base64\":\"") : NULL;
    /* On so long a text, these three searches are much faster than find_quote. */
    const char *end = part->base64 ? strchr(part->base64, '"') : NULL;
    if (end &&
        (memchr(part->base64, '\\', end - part->base64) || memchr(part->base64, '\n', end - part->base64)))
        return NULL;
    if (end)
        part->length = end - part->base64;
    return skip(end, "\"}");
}
