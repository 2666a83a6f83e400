/* Which findings the user does not want: --disable, and the suppression file of docs/findings.md. */
#pragma once

#include "api/facts.h"
#include "api/text.h"
#include "validators/rules.h"

/* Adds the rules in "a,b,image-*". For the first name that means no rule, `error` gets the nearest. */
bool rule_set_parse(RuleSet *set, const char *list, Text *error);

typedef struct Suppression Suppression;

/* Start from {0}. It owns its entries. */
typedef struct Suppressions {
    Suppression *entries;
    size_t count, capacity;
    bool is_utf16;      /* the file is, so lines cannot be added to it */
    bool lacks_newline; /* at the file's end */
} Suppressions;

/* Adds the good lines of a file. Each bad one adds a line to `complaints`, with its number. */
bool suppressions_load(Suppressions *suppressions, const char *path, Text *complaints);

/* Adds one line, or gives `error` what is wrong with it. */
bool suppressions_add(Suppressions *suppressions, const char *line, Text *error);
void suppressions_free(Suppressions *suppressions);

/* `site` may be null. */
bool suppressions_match(const Suppressions *suppressions, RuleId rule, FunctionId function,
                        const SiteFact *site);

/* The line that suppresses just such findings, without a newline. It names no offset or line number, so that
 * it outlasts a rebuild. */
void suppression_format(Text *line, RuleId rule, FunctionId function, const SiteFact *site);
