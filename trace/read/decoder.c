#include "trace/read/decoder.h"

#include <string.h>

#include "api/names.h"
#include "trace/base64.h"
#include "trace/schema.h"

enum { LONGEST_NAME = 100 };

__attribute__((format(printf, 2, 3))) static bool fail(Decoder *decoder, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&decoder->problem, format, arguments);
    va_end(arguments);
    return false;
}

/* Adds to a failure the member in which it was. */
static bool fail_in(Decoder *decoder, const char *name)
{
    return fail(decoder, ", in \"%s\"", name);
}

cJSON *json_member(const cJSON *object, const char *name)
{
    cJSON *found = NULL;
    for (cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member; member = member->next)
        if (strcmp(member->string, name) == 0)
            found = member;
    return found;
}

static void quote(Decoder *decoder, const cJSON *item)
{
    if (cJSON_IsString(item))
        text_add_quoted(&decoder->problem, item->valuestring, strnlen(item->valuestring, LONGEST_NAME));
    else if (cJSON_IsNumber(item))
        text_add_real(&decoder->problem, item->valuedouble, false);
    else
        text_add(&decoder->problem, cJSON_IsArray(item)    ? "an array"
                                    : cJSON_IsObject(item) ? "an object"
                                    : cJSON_IsBool(item)   ? "a boolean"
                                                           : "null");
}

static bool fail_on(Decoder *decoder, const cJSON *item, const char *complaint)
{
    quote(decoder, item);
    return fail(decoder, " %s", complaint);
}

static bool fail_on_name(Decoder *decoder, const cJSON *item, bool is_function)
{
    decoder->unknown_name = true;
    fail(decoder, "unknown %s ", is_function ? "function" : "enum");
    quote(decoder, item);
    if (decoder->foreign || strlen(item->valuestring) > LONGEST_NAME)
        return false;
    Nearest nearest = {.typed = item->valuestring};
    for (size_t i = 0; i < (is_function ? FUNCTION_COUNT : enum_count); i++)
        nearest_offer(&nearest, is_function ? functions[i].name : enums[i].name);
    return fail(decoder, " (the nearest is %s)", nearest.name);
}

static bool decode_value(Decoder *decoder, const cJSON *item, Type type, Value *value)
{
    Verdict verdict = VALUE_MALFORMED;
    if (cJSON_IsString(item))
        verdict =
            value_from_string(&decoder->names, item->valuestring, strlen(item->valuestring), type, value);
    else if (cJSON_IsNumber(item))
        verdict = value_from_number(item->valuedouble, type, value);
    else if (cJSON_IsBool(item) || (cJSON_IsNull(item) && type == TYPE_HANDLE))
        verdict = value_from_number(cJSON_IsTrue(item), type, value);

    switch (verdict) {
    case VALUE_GOOD:
        return true;
    case VALUE_UNKNOWN_NAME:
        return fail_on_name(decoder, item, false);
    case VALUE_OUT_OF_RANGE:
        return fail_on(decoder, item, "is out of range");
    case VALUE_INEXACT:
        return fail_on(decoder, item, "is too large to be exact as a JSON number, and has to be in quotes");
    default:
        return fail_on(decoder, item,
                       type == TYPE_FLOAT || type == TYPE_DOUBLE ? "is not a number" : "is not an integer");
    }
}

/* An absent or null member leaves the value as it is. */
static bool decode_member(Decoder *decoder, const cJSON *object, const char *name, Type type, Value *value)
{
    const cJSON *item = json_member(object, name);
    return !item || cJSON_IsNull(item) || decode_value(decoder, item, type, value) || fail_in(decoder, name);
}

static Data present(const void *bytes, size_t size)
{
    return (Data){.bytes = bytes, .size = size, .address = ADDRESS_OF_DATA, .state = DATA_PRESENT};
}

static bool decode_elements(Decoder *decoder, const cJSON *array, Type type, Data *data)
{
    size_t size = type_size(type);
    char *bytes = arena_take(&decoder->arena, cJSON_GetArraySize(array) * size);
    char *end = bytes;
    for (const cJSON *item = array->child; item; item = item->next) {
        Value value = {0};
        if (!decode_value(decoder, item, type, &value))
            return false;
        end = mempcpy(end, &value, size);
    }
    *data = present(bytes, end - bytes);
    return true;
}

static bool decode_base64(Decoder *decoder, cJSON *item, Data *data)
{
    char *text = cJSON_GetStringValue(item);
    size_t size = text ? base64_size(text, strlen(text)) : 0;
    if (!text || !base64_decode(text, text, strlen(text)))
        return fail(decoder, "the data is not valid base64");
    text[size] = '\0';
    *data = present(text, size);
    return true;
}

static bool decode_reference(Decoder *decoder, cJSON *object, int indirection, Data *data)
{
    cJSON *base64 = json_member(object, "base64");
    const cJSON *payload = json_member(object, "payload");
    if ((base64 || payload) && indirection > 1)
        return fail(decoder, "pointers have to be an array, and not bytes");
    if (base64)
        return decode_base64(decoder, base64, data);
    Value number = {0};
    if (payload)
        return decode_value(decoder, payload, TYPE_UINT64, &number) &&
               store_find(&decoder->store, number.u, data, &decoder->problem);

    bool lost = cJSON_IsTrue(json_member(object, "lost"));
    if (!lost && !json_member(object, "address"))
        return fail(decoder, "the object has none of \"payload\", \"base64\", \"address\" and \"lost\"");
    number.u = lost ? ADDRESS_OF_DATA : 0;
    bool good = decode_member(decoder, object, "address", TYPE_HANDLE, &number);
    *data = (Data){.address = number.u, .state = lost ? DATA_LOST : DATA_ABSENT};
    return good;
}

/* The pointer itself goes into the data's address. A zero follows the bytes, unless they came as an array. */
static bool decode_pointer(Decoder *decoder, cJSON *item, Type type, int indirection, Data *data)
{
    if (cJSON_IsObject(item))
        return decode_reference(decoder, item, indirection, data);
    if (cJSON_IsArray(item) && indirection == 1)
        return decode_elements(decoder, item, type, data);
    if (cJSON_IsArray(item)) {
        size_t size = cJSON_GetArraySize(item) * sizeof(Data);
        Data *inner = arena_take(&decoder->arena, size);
        *data = present(inner, size);
        for (cJSON *each = item->child; each; each = each->next)
            if (!decode_pointer(decoder, each, type, 1, inner++))
                return false;
        return true;
    }
    if (cJSON_IsString(item) && indirection == 1 && type == TYPE_CHAR) {
        *data = present(item->valuestring, strlen(item->valuestring));
        return true;
    }
    if (cJSON_IsBool(item) || (cJSON_IsString(item) && *item->valuestring > '9'))
        return fail_on(decoder, item, "is neither data nor an offset");
    Value address = {0};
    bool good = decode_value(decoder, item, TYPE_HANDLE, &address);
    *data = (Data){.address = address.u};
    return good;
}

static bool decode_argument(Decoder *decoder, cJSON *item, const Function *function, int index)
{
    const Parameter *parameter = &function->parameters[index];
    Data *data = &decoder->data[index];
    bool good = parameter->indirection
                    ? decode_pointer(decoder, item, parameter->type, parameter->indirection, data)
                    : decode_value(decoder, item, parameter->type, &decoder->args[index]);
    if (parameter->indirection) {
        decoder->args[index].u = data->address;
        data->address = 0;
    }
    return good || fail(decoder, ", in \"%s\" of %s", parameter->name, function->name);
}

/* Khronos renames a parameter now and then. Another registry's name still stands in the same place. */
static cJSON *renamed_argument(const cJSON *args, FunctionId function, int index)
{
    if (!args || cJSON_GetArraySize(args) != functions[function].parameter_count)
        return NULL;
    int place = 0;
    for (const cJSON *member = args->child; member; member = member->next, place++) {
        int known = parameter_find(function, member->string);
        if (known >= 0 && known != place)
            return NULL;
    }
    return cJSON_GetArrayItem(args, index);
}

static bool decode_arguments(Decoder *decoder, const cJSON *object, Call *call)
{
    const Function *function = &functions[call->function];
    const Template *form = template_of(&decoder->templates, call->function);
    const cJSON *args = json_member(object, "args");
    int count = function->parameter_count;
    if (args && !cJSON_IsObject(args) && !cJSON_IsNull(args))
        return fail_on(decoder, args, "is not an object") || fail_in(decoder, "args");
    memset(decoder->args, 0, sizeof decoder->args);
    memset(decoder->data, 0, sizeof decoder->data);
    for (int i = 0; i < count; i++) {
        cJSON *item = json_member(args, function->parameters[i].name);
        if (!item && decoder->foreign)
            item = renamed_argument(args, call->function, i);
        if (!item)
            return fail(decoder, "%s lacks its argument \"%s\"", function->name,
                        function->parameters[i].name);
        if (!decode_argument(decoder, item, function, i))
            return false;
    }
    cJSON *result = form->has_result ? json_member(object, "result") : NULL;
    if (result && !cJSON_IsNull(result) && !decode_argument(decoder, result, function, count))
        return false;
    call->args = decoder->args;
    call->data = form->has_pointers ? decoder->data : NULL;
    call->result = decoder->args[count];
    return true;
}

bool decode_call(Decoder *decoder, cJSON *object, Call *call)
{
    const cJSON *name = json_member(object, "fn");
    if (!cJSON_IsString(name))
        return fail(decoder, "the call has no function name in \"fn\"");
    *call = (Call){.function =
                       function_from_string(&decoder->names, name->valuestring, strlen(name->valuestring))};
    if (call->function == FUNCTION_COUNT)
        return fail_on_name(decoder, name, true);

    Value n = {.u = decoder->last_call + 1};
    Value site = {0};
    Value error = {0};
    Value predicted = {0};
    Value unfinished = {0};
    bool good = decode_member(decoder, object, "n", TYPE_UINT64, &n) &&
                decode_arguments(decoder, object, call) &&
                decode_member(decoder, object, "site", TYPE_UINT32, &site) &&
                decode_member(decoder, object, "error", TYPE_ENUM, &error) &&
                decode_member(decoder, object, "error_predicted", TYPE_BOOLEAN, &predicted) &&
                decode_member(decoder, object, "unfinished", TYPE_BOOLEAN, &unfinished);
    call->n = n.u;
    call->site = site.u;
    call->error = error.u;
    call->error_predicted = predicted.u;
    call->unfinished = unfinished.u;
    return good;
}

static bool decode_list(Decoder *decoder, const cJSON *array, const Schema *schema, List *list)
{
    if (!cJSON_IsArray(array))
        return fail_on(decoder, array, "is not an array");
    size_t count = cJSON_GetArraySize(array);
    if (count > MAX_LIST_LENGTH)
        return fail(decoder, "the list has more items than the limit of %d", MAX_LIST_LENGTH);
    char *items = arena_take(&decoder->arena, count * schema->size);
    *list = (List){items, count};
    for (cJSON *item = array->child; item; item = item->next, items += schema->size) {
        if (!cJSON_IsObject(item))
            return fail_on(decoder, item, "is not an object");
        if (!decode_fields(decoder, item, schema, items))
            return false;
    }
    return true;
}

static bool decode_field(Decoder *decoder, cJSON *item, const Field *field, void *body)
{
    void *member = (char *)body + field->offset;
    if (field->kind == FIELD_LIST)
        return decode_list(decoder, item, field->items, member);
    if (field->kind != FIELD_STRING && field->kind != FIELD_DATA) {
        Value value = {0};
        bool good = decode_value(decoder, item, field_type(field), &value);
        field_set(field, body, value);
        return good;
    }
    Data data = {0};
    if (!decode_pointer(decoder, item, field_type(field), 1, &data))
        return false;
    data.address = 0;
    if (field->kind == FIELD_DATA)
        *(Data *)member = data;
    else if (cJSON_IsArray(item) || data.state == DATA_ABSENT)
        return fail_on(decoder, item, "is not a string");
    else if (data.state == DATA_PRESENT)
        *(const char **)member = data.bytes;
    return true;
}

bool decode_fields(Decoder *decoder, cJSON *object, const Schema *schema, void *body)
{
    memset(body, 0, schema->size);
    for (const Field *field = schema->fields; field->name; field++) {
        cJSON *item = json_member(object, field->name);
        if (field->kind == FIELD_STRING)
            *(const char **)((char *)body + field->offset) = "";
        if (item && !cJSON_IsNull(item) && !decode_field(decoder, item, field, body))
            return fail(decoder, ", in \"%s\" of the %s", field->name, schema->name);
    }
    return true;
}

bool decode_payload(Decoder *decoder, cJSON *object)
{
    const char *text = cJSON_GetStringValue(json_member(object, "base64"));
    if (!text)
        return fail(decoder, "the payload has no \"base64\" string");
    size_t length = strlen(text);
    Value id = {0};
    Value size = {.u = base64_size(text, length)};
    Value offset = {0};
    return decode_member(decoder, object, "payload", TYPE_UINT64, &id) &&
           decode_member(decoder, object, "size", TYPE_UINT64, &size) &&
           decode_member(decoder, object, "offset", TYPE_UINT64, &offset) &&
           store_add(&decoder->store, &(PayloadPart){id.u, size.u, offset.u, text, length},
                     &decoder->problem);
}
