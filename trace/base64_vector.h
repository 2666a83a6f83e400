/* The bulk of base64.c's encoding, where the processor has AVX2. */
#pragma once

#include <stddef.h>

/* Returns how many groups of three bytes it has done, from the start, and leaves the rest to its caller. */
size_t base64_encode_groups(char *text, const void *bytes, size_t size);
