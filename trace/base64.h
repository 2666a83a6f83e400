/* Base 64 as in RFC 4648 §4, with padding. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

static inline size_t base64_length(size_t size)
{
    return (size + 2) / 3 * 4;
}

/* Returns the end of the text, which is not terminated. */
char *base64_encode(char *text, const void *bytes, size_t size);

/* How many bytes the text holds, if it is well-formed. */
size_t base64_size(const char *text, size_t length);

/* False for a malformed text. `bytes` may be the text itself. */
bool base64_decode(void *bytes, const char *text, size_t length);
