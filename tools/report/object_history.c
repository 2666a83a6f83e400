#include "tools/report/object_history.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "api/semantics.h"
#include "tools/common/object_names.h"
#include "tools/report/calls.h"
#include "validators/subject.h"

enum {
    FIRST_STEPS = 10, /* these made the object, and are never dropped */
    MOST_STEPS = 24,
    MOST_OBJECTS = 32768,
    LONGEST_SOURCE = 128 * 1024,
    MOST_SOURCE_BYTES = 32 * 1024 * 1024,
};

/* Calls with the same function and values. */
typedef struct Step {
    uint64_t signature, times, last;
    Call *first;
} Step;

typedef struct Record {
    ObjectKey key;
    Step steps[MOST_STEPS];
    size_t count;
    uint64_t omitted;
    Text source;
    UT_hash_handle hh;
} Record;

struct History {
    Record *records; /* the oldest first */
    size_t source_bytes;
};

History *history_create(void)
{
    return allocate(1, sizeof(History));
}

static void clear_record(History *history, Record *record)
{
    for (size_t i = 0; i < record->count; i++)
        free(record->steps[i].first);
    record->count = record->omitted = 0;
    history->source_bytes -= record->source.length;
    text_free(&record->source);
}

void history_destroy(History *history)
{
    for (Record *record = history->records; record; record = record->hh.next)
        clear_record(history, record);
    HASH_FREE(history->records, free);
    free(history);
}

static ObjectKey key_of(const Context *context, ObjectKind kind, GLuint name)
{
    return object_key_in(context->shared->id, context->id, kind, name);
}

static Record *find_record(const History *history, ObjectKey key)
{
    Record *record = NULL;
    HASH_FIND(hh, history->records, &key, sizeof key, record);
    return record;
}

static Record *make_record(History *history, ObjectKey key)
{
    Record *record = find_record(history, key);
    if (record)
        return record;
    if (HASH_COUNT(history->records) < MOST_OBJECTS) {
        record = allocate(1, sizeof *record);
    } else {
        record = history->records;
        HASH_DEL(history->records, record);
        clear_record(history, record);
    }
    record->key = key;
    HASH_ADD(hh, history->records, key, sizeof key, record);
    return record;
}

static uint64_t signature_of(const Call *call)
{
    const Function *function = &functions[call->function];
    uint64_t signature = call->function;
    for (int i = 0; i < function->parameter_count; i++) {
        const Data *data = call_data(call, i);
        bool is_small = data && function->parameters[i].indirection == 1 && data->size <= 32;
        signature = signature * UINT64_C(0x9E3779B97F4A7C15) + call->args[i].u;
        for (size_t at = 0; is_small && at < data->size; at++)
            signature = signature * 257 + ((const uint8_t *)data->bytes)[at];
    }
    return signature;
}

static Step *make_step(Record *record)
{
    if (record->count < MOST_STEPS)
        return &record->steps[record->count++];
    Step *stalest = &record->steps[FIRST_STEPS];
    for (Step *step = stalest; step < record->steps + MOST_STEPS; step++)
        if (step->last < stalest->last)
            stalest = step;
    record->omitted += stalest->times;
    free(stalest->first);
    return stalest;
}

static void add_step(Record *record, const Call *call)
{
    uint64_t signature = signature_of(call);
    for (Step *step = record->steps; step < record->steps + record->count; step++) {
        if (step->signature == signature) {
            step->times += step->last != call->n;
            step->last = call->n;
            return;
        }
    }
    *make_step(record) = (Step){signature, 1, call->n, call_keep(call)};
}

static void keep_source(History *history, Record *record, const Data *strings)
{
    history->source_bytes -= record->source.length;
    text_free(&record->source);
    const Data *items = strings->bytes;
    for (size_t i = 0; i < strings->size / sizeof *items && history->source_bytes < MOST_SOURCE_BYTES; i++) {
        size_t room = LONGEST_SOURCE - record->source.length;
        if (items[i].state == DATA_PRESENT)
            text_add_bytes(&record->source, items[i].bytes,
                           strnlen(items[i].bytes, items[i].size < room ? items[i].size : room));
    }
    history->source_bytes += record->source.length;
}

static void touch_name(History *history, ObjectKey key, const Call *call, bool is_new)
{
    enum { SOURCE_STRINGS = 2 };
    if (!key.name)
        return;
    Record *record = make_record(history, key);
    if (is_new)
        clear_record(history, record);
    add_step(record, call);
    if (functions[call->function].canonical == FN_glShaderSource && call_data(call, SOURCE_STRINGS))
        keep_source(history, record, call_data(call, SOURCE_STRINGS));
}

static void touch_argument(History *history, const Context *context, const Call *call, int index, bool is_new)
{
    ObjectKind kind = argument_object(call, index);
    for (size_t i = 0; kind != OBJECT_SYNC && i < argument_name_count(call, index); i++)
        touch_name(history, key_of(context, kind, argument_name(call, index, i)), call, is_new);
}

/* The object that a call works on without naming it. */
static const Object *bound_object(const Context *context, const Call *call)
{
    return function_bound_kind(call->function) ? call_subject(context, call)
                                               : object_bound(context, binding_owner(call), 0);
}

void history_call(History *history, Context *context, const Call *call)
{
    const Semantics *does = &semantics[call->function];
    if (!context || does->effect == EFFECT_QUERY)
        return;
    for (int i = 0; i <= functions[call->function].parameter_count; i++)
        touch_argument(history, context, call, i, i == does->creates);
    const Object *bound = bound_object(context, call);
    /* A program's uniforms change all the time, and would crowd out how it was made. */
    if (bound && does->effect != EFFECT_UNIFORM)
        add_step(make_record(history, key_of(context, bound->kind, bound->name)), call);
}

static int compare_steps(const void *first, const void *second)
{
    uint64_t one = ((const Step *)first)->first->n;
    uint64_t other = ((const Step *)second)->first->n;
    return (one > other) - (one < other);
}

static void add_steps(cJSON *list, const Record *record)
{
    Step steps[MOST_STEPS];
    memcpy(steps, record->steps, sizeof steps);
    qsort(steps, record->count, sizeof *steps, compare_steps);
    for (size_t i = 0; i < record->count; i++) {
        cJSON *step = call_json(steps[i].first);
        cJSON_AddNumberToObject(step, "times", (double)steps[i].times);
        cJSON_AddNumberToObject(step, "last", (double)steps[i].last);
        cJSON_AddItemToArray(list, step);
    }
}

static cJSON *object_json(const History *history, const Context *context, Mention object)
{
    const Object unnamed = {.kind = object.kind, .name = object.name};
    const Object *known = object.name ? object_find(context, object.kind, object.name) : NULL;
    const Record *record = find_record(history, key_of(context, object.kind, object.name));
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "title", object_text(known ? known : &unnamed).text);
    cJSON *steps = cJSON_AddArrayToObject(json, "steps");
    cJSON_AddNumberToObject(json, "omitted", record ? (double)record->omitted : 0);
    if (record)
        add_steps(steps, record);
    if (record && record->source.length)
        cJSON_AddStringToObject(json, "source", record->source.bytes);
    return json;
}

cJSON *history_of_finding(History *history, Context *context, const Finding *finding)
{
    cJSON *objects = cJSON_CreateArray();
    if (!context)
        return objects;
    const Object *bound = bound_object(context, finding->call);
    for (size_t i = 0; i < finding->mention_count; i++) {
        Mention mention = finding->mentions[i];
        cJSON_AddItemToArray(objects, object_json(history, context, mention));
        if (bound && bound->kind == mention.kind && bound->name == mention.name)
            bound = NULL;
    }
    if (bound)
        cJSON_AddItemToArray(objects, object_json(history, context, (Mention){bound->kind, bound->name}));
    return objects;
}
