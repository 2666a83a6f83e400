/* The calls that a process's threads are inside, kept where `glvet run` can read them after a crash. It is
 * laid out alike in 32-bit and 64-bit processes. */
#pragma once

#include <stdalign.h>

#include "api/functions.h"

enum { UNDER_WAY_THREADS = 64, UNDER_WAY_MODULES = 400, UNDER_WAY_PATH_BYTES = 16 << 10 };

/* One word, so that a call costs one store: the return address, and below it the FunctionId plus 1. It is 0
 * between calls. */
typedef struct ThreadUnderWay {
    alignas(64) volatile uint64_t call;
} ThreadUnderWay;

static inline uint64_t under_way_word(FunctionId function, const void *caller)
{
    return (uint64_t)(uintptr_t)caller << 16 | (function + 1);
}

/* FUNCTION_COUNT or more for none. */
static inline unsigned under_way_function(uint64_t word)
{
    return (uint16_t)(word - 1);
}

static inline uint64_t under_way_caller(uint64_t word)
{
    return word >> 16;
}

/* Loaded code. An address less `bias` is an offset, as in a SiteFact. */
typedef struct CodeRange {
    uint64_t start, end, bias;
    uint64_t path; /* where it begins in `paths` */
} CodeRange;

typedef struct UnderWay {
    ThreadUnderWay threads[UNDER_WAY_THREADS];
    uint64_t module_count;
    CodeRange modules[UNDER_WAY_MODULES];
    char paths[UNDER_WAY_PATH_BYTES];
} UnderWay;

static inline bool is_under_way(const UnderWay *under_way)
{
    for (size_t i = 0; i < UNDER_WAY_THREADS; i++)
        if (under_way->threads[i].call)
            return true;
    return false;
}
