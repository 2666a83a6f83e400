#include "validators/porting/least.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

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

int32_t promised_limit(const Target *target, LimitId limit)
{
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (columns[i].es == target->es && columns[i].version >= target->version)
            return target_has_enum(target, limit_names[limit]) ? values[limit][i] : 0;
    return 0;
}

int32_t least_limit(const Target *target, LimitId limit)
{
    return target->live ? 0 : promised_limit(target, limit);
}

void describe_limit(Text *text, LimitId limit)
{
    text_add(text, enum_text(limit_names[limit]).text);
    if (limit_index(limit) >= 0)
        text_printf(text, "[%d]", limit_index(limit));
}

Shortfall shortfall_start(const Target *target, LimitId limit)
{
    Shortfall shortfall = {.least = least_limit(target, limit)};
    snprintf(shortfall.target, sizeof shortfall.target, "%.*s", (int)strcspn(target->name, "+"),
             target->name);
    return shortfall;
}

static void take(Shortfall *shortfall, const Call *call, int64_t needed)
{
    shortfall->needed = needed;
    shortfall->n = call->n;
    shortfall->function = call->function;
}

void shortfall_add_size(Shortfall *shortfall, const Call *call, int64_t size)
{
    if (shortfall->least && size > shortfall->least && size > shortfall->needed)
        take(shortfall, call, size);
}

void shortfall_add_offset(Shortfall *shortfall, const Call *call, int64_t offset)
{
    int64_t alignment = offset > 0 ? offset & -offset : INT64_MAX;
    if (alignment < (shortfall->needed ? shortfall->needed : shortfall->least))
        take(shortfall, call, alignment);
}

void shortfall_describe(const Shortfall *shortfall, LimitId limit, Text *text)
{
    bool is_alignment = shortfall->needed < shortfall->least;
    describe_limit(text, limit);
    text_printf(text, " %" PRId64 "%s, where ", shortfall->needed, is_alignment ? " or less" : "");
    text_add_printable(text, shortfall->target, strnlen(shortfall->target, sizeof shortfall->target));
    text_printf(text, " %s %" PRId64, is_alignment ? "allows" : "promises only", shortfall->least);
    if (shortfall->function < FUNCTION_COUNT)
        text_printf(text, " (call %" PRIu64 ", %s)", shortfall->n, functions[shortfall->function].name);
}
