/* The limits of the least driver that a named target allows, and the calls that ask for more. */
#pragma once

#include "validators/validator.h"

/* The smallest limit or the largest alignment that a driver may have. 0 when the target has no such limit. */
int32_t least_limit(const Target *target, LimitId limit);

/* Whether a driver with the value `least` is too weak for a use that needs `size` or `alignment`, of which
 * one is 0. */
static inline bool falls_short(int64_t least, int64_t size, int64_t alignment)
{
    return least && (size > least || (alignment && alignment < least));
}

/* Adds "GL_MAX_TEXTURE_SIZE 4096, where gles3.0 promises only 2048", or the like for an alignment. */
void describe_shortfall(Text *text, LimitId limit, int64_t size, int64_t alignment, const char *target,
                        int64_t least);

/* Adds the limit's name, with its index if it has one. */
void describe_limit(Text *text, LimitId limit);
