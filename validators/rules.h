/* The rule table: each rule's id, severity, error codes, citation and advice. All static. */
#pragma once

#include "api/text.h"
#include "api/types.h"

typedef enum Severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_PERF, SEVERITY_COUNT } Severity;

/* The errors that a specification allows, as bits in the order of GL's own values. */
typedef enum Codes {
    NO_CODE = 0,
    INVALID_ENUM = 1 << 0,
    INVALID_VALUE = 1 << 1,
    INVALID_OPERATION = 1 << 2,
    STACK_OVERFLOW = 1 << 3,
    STACK_UNDERFLOW = 1 << 4,
    OUT_OF_MEMORY = 1 << 5,
    INVALID_FRAMEBUFFER_OPERATION = 1 << 6,
    CONTEXT_LOST = 1 << 7,
} Codes;

enum { CODE_COUNT = 8 };

/* The bit for a value of glGetError. */
static inline Codes code_of_error(GLenum error)
{
    return error >= GL_INVALID_ENUM && error < GL_INVALID_ENUM + CODE_COUNT ? 1 << (error - GL_INVALID_ENUM)
                                                                            : NO_CODE;
}

typedef enum RuleId {
#define FAMILY(title)
#define RULE(constant, ...) RULE_##constant,
#include "validators/rules.def"
#undef RULE
#undef FAMILY
    RULE_COUNT
} RuleId;

typedef struct Rule {
    const char *id;
    Severity severity;
    Codes codes;
    const char *summary; /* the mistake, in a sentence */
    const char *citation;
    const char *advice;
    const char *silent;  /* when it stays silent though the mistake may be there, in a sentence; or null */
    bool off_by_default; /* right programs sometimes trip it */
} Rule;

typedef struct RuleSet {
    bool has[RULE_COUNT];
} RuleSet;

extern const Rule rules[RULE_COUNT];
extern const char *const severity_names[SEVERITY_COUNT];

static inline bool rule_is_on(RuleId rule, const RuleSet *enabled)
{
    return !rules[rule].off_by_default || enabled->has[rule];
}

/* In any letter case. RULE_COUNT when there is none. */
RuleId rule_find(const char *id);
const char *rule_nearest(const char *id);

/* The heading under which the reference lists a rule. */
const char *rule_family(RuleId rule);

/* Adds "GL_INVALID_ENUM or GL_INVALID_VALUE", with `quote` around each name and `between` in place of " or ".
 */
void codes_describe(Text *text, Codes codes, const char *quote, const char *between);
