#include "api/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void (*out_of_memory_handler)(void);

void out_of_memory(void)
{
    if (out_of_memory_handler)
        out_of_memory_handler();
    fputs("glvet: out of memory\n", stderr);
    _Exit(2);
}

static void *require(void *memory)
{
    if (!memory)
        out_of_memory();
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return require(calloc(count ? count : 1, size));
}

void *grow_array(void *array, size_t *capacity, size_t needed, size_t size)
{
    if (array && needed <= *capacity)
        return array;
    size_t grown = *capacity ? 2 * *capacity : 4;
    if (grown < needed)
        grown = needed;
    char *elements = require(reallocarray(array, grown, size));
    memset(elements + *capacity * size, 0, (grown - *capacity) * size);
    *capacity = grown;
    return elements;
}

char *copy_text(const char *text, size_t length)
{
    return memcpy(allocate(length + 1, 1), text, length);
}

char *copy_string(const char *text)
{
    return copy_text(text, strlen(text));
}
