/* Whether the calls that were seen are legal under each target, and what blocks them. */
#pragma once

#include "validators/validator.h"

typedef struct Portability Portability;

enum { BLOCKER_FUNCTIONS = 4 };

/* The errors of one rule under one target. */
typedef struct Blocker {
    RuleId rule;
    uint64_t calls;
    size_t function_count;                   /* how many different functions, */
    FunctionId functions[BLOCKER_FUNCTIONS]; /* and the most frequent of them */
} Blocker;

/* Borrows the targets. */
Portability *portability_create(const TargetList *targets);
void portability_destroy(Portability *portability);

/* For each ValidatorHost.tally. It counts errors alone, and not the driver's, which belong to no target. */
void portability_count(Portability *portability, const Call *call, RuleId rule, uint32_t targets);

/* Fills `blockers` for the target at that position in the list, with the most calls first. Returns how many
 * there are: none when every call was legal. */
size_t portability_blockers(const Portability *portability, size_t target, Blocker blockers[RULE_COUNT]);

/* "glVertex3f, glBegin and 12 more" */
void blocker_describe_functions(const Blocker *blocker, Text *text);

/* The whole table, with the extensions and limits that the calls need. `ending` is empty, or says why the
 * trace is not a whole run. */
void portability_describe(const Portability *portability, const Requirements *requirements,
                          const Text *ending, Text *text);
