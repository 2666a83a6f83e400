/* The bulk of base64.c's work, where the processor has AVX2. A group is three bytes or four characters. Each
 * function returns how many groups it has done, from the start, and leaves the rest to its caller. */
#pragma once

#include <stddef.h>

size_t base64_encode_groups(char *text, const void *bytes, size_t size);

/* Stops short of any character that is not in the alphabet. */
size_t base64_decode_groups(void *bytes, const char *text, size_t length);
