/* Classes of function that the specification lists by the beginnings of their names. */
#pragma once

#include <string.h>

#include "api/functions.h"

/* A class, with its verdict on each function once that has been worked out. */
typedef struct FunctionClass {
    const char *prefixes; /* without "gl", each followed by a space; one that ends in "." is a whole name */
    uint8_t verdicts[FUNCTION_COUNT]; /* 0 until known, then 1 for no and 2 for yes */
} FunctionClass;

static inline bool prefixes_match(const char *prefixes, const char *name)
{
    for (const char *prefix = prefixes; *prefix; prefix = strchr(prefix, ' ') + 1) {
        size_t same = 0;
        while (name[same] && name[same] == prefix[same])
            same++;
        if (prefix[same] == ' ' || (prefix[same] == '.' && !name[same]))
            return true;
    }
    return false;
}

static inline bool class_has(FunctionClass *class, FunctionId function)
{
    if (!class->verdicts[function])
        class->verdicts[function] =
            1 + prefixes_match(class->prefixes, functions[functions[function].canonical].name + strlen("gl"));
    return class->verdicts[function] == 2;
}
