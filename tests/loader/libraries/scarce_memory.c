/* Fails the layer's allocations, and only the layer's, after as many as ALLOCATIONS_LEFT says. At exit it
 * prints how many there were. */
#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/loader/scene.h"

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);

static atomic_long made;

static bool refuses(const void *caller)
{
    if (!is_in_layer(caller))
        return false;
    const char *left = getenv("ALLOCATIONS_LEFT");
    if (made++ < (left ? strtol(left, NULL, 10) : LONG_MAX))
        return false;
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size)
{
    return refuses(__builtin_return_address(0)) ? NULL : __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return refuses(__builtin_return_address(0)) ? NULL : __libc_calloc(nmemb, size);
}

void *reallocarray(void *ptr, size_t nmemb, size_t size)
{
    return refuses(__builtin_return_address(0)) ? NULL : __libc_realloc(ptr, nmemb * size);
}

static __attribute__((destructor)) void print_count(void)
{
    fprintf(stderr, "allocations: %ld\n", (long)made);
}
