/* Turns one object of a trace into a call, a fact or a payload. What it gives lasts until its next use. */
#pragma once

#include <cjson/cJSON.h>

#include "trace/arena.h"
#include "trace/format.h"
#include "trace/read/store.h"
#include "trace/read/values.h"

typedef struct Decoder {
    Text problem;      /* why the last function failed */
    bool unknown_name; /* that was a function or an enum, which another build may know */
    bool foreign;      /* the trace was written with another registry */
    uint64_t last_call;
    Store store;
    Value args[MAX_PARAMETERS + 1]; /* and the result */
    Data data[MAX_PARAMETERS + 1];
    Arena arena;
    NameCache names;
    Templates templates;
    FunctionId last_function;
    uint16_t successors[FUNCTION_COUNT]; /* what last followed each function */
} Decoder;

/* The general path, for any spelling. What they give may borrow from the object, whose strings they may
 * change. */
bool decode_call(Decoder *decoder, cJSON *object, Call *call);
bool decode_fields(Decoder *decoder, cJSON *object, const Schema *schema, void *body);
bool decode_payload(Decoder *decoder, cJSON *object);

/* The last member of this name, as in jq, or null. */
cJSON *json_member(const cJSON *object, const char *name);

/* The hot path, for lines just as glvet writes them. They need the text of a Window. Each returns the end of
 * the object, or null to leave it to the general path, which is also the one to say what is wrong. */
const char *scan_call(Decoder *decoder, const char *text, Call *call);
const char *scan_fact(Decoder *decoder, const char *text, Fact *fact);
const char *scan_payload(const char *text, PayloadPart *part);
