/* For uniform/: matrices that hold no numbers. */
#pragma once

#include "validators/check.h"

/* Of the first `most` elements of an array argument, the first that is NaN or infinite; or -1. */
int first_non_finite(const Call *call, int position, size_t most);

/* For the first matrix of a glUniformMatrix*. Later ones of an array are often left unfilled. */
void check_uniform_matrix(Check *check, const char *uniform, size_t elements);
