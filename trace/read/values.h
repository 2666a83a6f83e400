/* What a JSON number or string means as a value of some type. Both of the reader's parsers end here. */
#pragma once

#include "api/call.h"
#include "api/enums.h"

typedef struct CachedName {
    const char *name;
    uint32_t length, value;
} CachedName;

/* Names that were looked up lately. Start from {0}. */
typedef struct NameCache {
    CachedName enums[1024], functions[1024];
} NameCache;

typedef enum Verdict {
    VALUE_GOOD,
    VALUE_MALFORMED,
    VALUE_OUT_OF_RANGE,
    VALUE_INEXACT,
    VALUE_UNKNOWN_NAME
} Verdict;

Verdict value_from_number(double number, Type type, Value *value);

/* A quote or a null byte follows the text. */
Verdict value_from_string(NameCache *cache, const char *text, size_t length, Type type, Value *value);

/* FUNCTION_COUNT when no function has exactly this name. */
FunctionId function_from_string(NameCache *cache, const char *text, size_t length);
