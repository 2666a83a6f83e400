#include "validators/rules.h"

#include "api/enums.h"
#include "api/names.h"

const Rule rules[RULE_COUNT] = {
#define FAMILY(title)
#define RULE(constant, id, severity, ...) {id, SEVERITY_##severity, __VA_ARGS__},
#include "validators/rules.def"
#undef RULE
#undef FAMILY
};

const char *const severity_names[SEVERITY_COUNT] = {"error", "warning", "perf"};

RuleId rule_find(const char *id)
{
    RuleId rule = 0;
    while (rule < RULE_COUNT && !name_equals(id, rules[rule].id))
        rule++;
    return rule;
}

const char *rule_nearest(const char *id)
{
    Nearest nearest = {.typed = id};
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        nearest_offer(&nearest, rules[rule].id);
    return nearest.name;
}

const char *rule_family(RuleId rule)
{
    /* A title for each heading, and null for each rule. */
    static const char *const rows[] = {
#define FAMILY(title) title,
#define RULE(...) NULL,
#include "validators/rules.def"
#undef RULE
#undef FAMILY
    };
    const char *family = "";
    RuleId passed = 0;
    for (size_t i = 0; i < COUNT_OF(rows) && passed <= rule; i++) {
        if (rows[i])
            family = rows[i];
        else
            passed++;
    }
    return family;
}

void codes_describe(Text *text, Codes codes, const char *quote, const char *between)
{
    for (int bit = 0, named = 0; bit < CODE_COUNT; bit++)
        if (codes >> bit & 1)
            text_printf(text, "%s%s%s%s", named++ ? between : "", quote,
                        enum_name(API_GL, GROUP_ErrorCode, GL_INVALID_ENUM + bit), quote);
}
