#include "tools/report/calls.h"

#include <stdlib.h>

#include "api/describe.h"

/* More than describe_call shows of an array or a string. */
enum { KEPT_BYTES = 256, KEPT_POINTERS = 17 };

static Data shortened(Data data, size_t most)
{
    data.size = data.size < most ? data.size : most;
    return data;
}

Call *call_keep(const Call *call)
{
    if (!call->data)
        return call_copy(call, 0);
    const Function *function = &functions[call->function];
    Data data[MAX_PARAMETERS + 1];
    Data inner[MAX_PARAMETERS + 1][KEPT_POINTERS];
    for (int i = 0; i <= function->parameter_count; i++) {
        bool has_pointers = function->parameters[i].indirection == 2 && call_data(call, i);
        data[i] = shortened(call->data[i], has_pointers ? sizeof inner[i] : KEPT_BYTES);
        for (size_t j = 0; has_pointers && j < data[i].size / sizeof(Data); j++)
            inner[i][j] = shortened(((const Data *)call->data[i].bytes)[j], KEPT_BYTES);
        if (has_pointers)
            data[i].bytes = inner[i];
    }
    Call brief = *call;
    brief.data = data;
    Call *kept = call_copy(&brief, SIZE_MAX);
    /* Untyped data is shown by its size alone. */
    for (int i = 0; kept->data && i <= function->parameter_count; i++)
        if (function->parameters[i].type == TYPE_VOID && function->parameters[i].indirection == 1)
            ((Data *)kept->data)[i].size = call->data[i].size;
    return kept;
}

cJSON *call_json(const Call *call)
{
    const Function *function = &functions[call->function];
    const Parameter *result = &function->parameters[function->parameter_count];
    Text text = {0};
    describe_call(&text, call);
    if (!call->unfinished && (result->type != TYPE_VOID || result->indirection)) {
        text_add(&text, " = ");
        describe_argument(&text, call, function->parameter_count);
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "n", (double)call->n);
    cJSON_AddStringToObject(json, "text", text_string(&text));
    text_free(&text);
    return json;
}

cJSON *call_values_json(const Call *call)
{
    const Function *function = &functions[call->function];
    cJSON *values = cJSON_CreateArray();
    Text text = {0};
    for (int i = 0; i < function->parameter_count; i++) {
        text_clear(&text);
        describe_argument(&text, call, i);
        const char *pair[] = {function->parameters[i].name, text_string(&text)};
        cJSON_AddItemToArray(values, cJSON_CreateStringArray(pair, COUNT_OF(pair)));
    }
    text_free(&text);
    return values;
}

void recent_calls_add(RecentCalls *recent, const Call *call)
{
    free(recent->calls[recent->next]);
    recent->calls[recent->next] = call_keep(call);
    recent->next = (recent->next + 1) % RECENT_CALLS;
}

void recent_calls_free(RecentCalls *recent)
{
    for (size_t i = 0; i < RECENT_CALLS; i++)
        free(recent->calls[i]);
}

cJSON *recent_calls_json(const RecentCalls *recent)
{
    cJSON *calls = cJSON_CreateArray();
    for (size_t i = 0; i < RECENT_CALLS; i++) {
        const Call *call = recent->calls[(recent->next + i) % RECENT_CALLS];
        if (call)
            cJSON_AddItemToArray(calls, call_json(call));
    }
    return calls;
}
