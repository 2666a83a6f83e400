/* For uniform/: matrices that hold no numbers. */
#pragma once

#include "validators/check.h"

typedef struct NonFinite {
    const char *text; /* "NaN" or "infinite"; null for none */
    size_t element;
} NonFinite;

/* Among the first `most` elements of an array argument. */
NonFinite first_non_finite(const Call *call, int position, size_t most);

/* For the first matrix of a glUniformMatrix*. Later ones of an array are often left unfilled. */
void check_uniform_matrix(Check *check, const char *uniform, size_t elements);
