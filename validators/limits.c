#include "validators/limits.h"

const GLenum limit_names[LIMIT_COUNT] = {
#define LIMIT(constant, name) name,
#include "validators/limits.def"
#undef LIMIT
};

int limit_index(LimitId limit)
{
    LimitId first = limit;
    while (first && limit_names[first - 1] == limit_names[limit])
        first--;
    bool is_indexed = first + 1 < LIMIT_COUNT && limit_names[first + 1] == limit_names[first];
    return is_indexed ? (int)(limit - first) : -1;
}
