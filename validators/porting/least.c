#include "validators/porting/least.h"

#include <inttypes.h>

#include "api/enums.h"

static const struct {
    bool es;
    uint8_t version;
} columns[] = {{false, 11}, {false, 21}, {false, 33}, {false, 46},
               {true, 11},  {true, 20},  {true, 30},  {true, 32}};

static const int32_t values[LIMIT_COUNT][COUNT_OF(columns)] = {
#define LEAST(constant, ...) [LIMIT_##constant] = {__VA_ARGS__},
#include "validators/porting/least.def"
#undef LEAST
};

int32_t least_limit(const Target *target, LimitId limit)
{
    if (target->live || !target_has_enum(target, limit_names[limit]))
        return 0;
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (columns[i].es == target->es && columns[i].version == target->version)
            return values[limit][i];
    return 0;
}

void describe_limit(Text *text, LimitId limit)
{
    text_add(text, enum_text(limit_names[limit]).text);
    if (limit_index(limit) >= 0)
        text_printf(text, "[%d]", limit_index(limit));
}

void describe_shortfall(Text *text, LimitId limit, int64_t size, int64_t alignment, const char *target,
                        int64_t least)
{
    describe_limit(text, limit);
    if (alignment)
        text_printf(text, " %" PRId64 " or less, where %s allows %" PRId64, alignment, target, least);
    else
        text_printf(text, " %" PRId64 ", where %s promises only %" PRId64, size, target, least);
}
