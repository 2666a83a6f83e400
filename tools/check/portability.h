/* Whether the calls that were seen are legal under each target, what blocks them, and what would help. */
#pragma once

#include "validators/validator.h"

typedef struct Portability Portability;

enum { BLOCKER_FUNCTIONS = 4 };

/* The errors of one rule. */
typedef struct Blocker {
    RuleId rule;
    uint64_t calls;
    size_t function_count;                   /* how many different functions, */
    FunctionId functions[BLOCKER_FUNCTIONS]; /* and the most frequent of them */
} Blocker;

/* With the most calls first. */
typedef struct Blockers {
    size_t count;
    Blocker items[RULE_COUNT];
} Blockers;

/* How the calls would fare under one target. */
typedef struct Outlook {
    const Target *target;
    size_t position;        /* in the list */
    Blockers blockers;      /* none when the verdict is "legal" */
    Blockers handled;       /* of queries whose error the program reads */
    ExtensionSet needs;     /* what would clear */
    uint64_t cured, errors; /* so many of the blockers' errors */
} Outlook;

/* Borrows the targets. Destroy the validator first. */
Portability *portability_create(const TargetList *targets);
void portability_destroy(Portability *portability);

/* Each fact and each call, before the validator has it. */
void portability_fact(Portability *portability, const Fact *fact);
void portability_call(Portability *portability, const Call *call);

/* For each ValidatorHost.tally. It counts errors alone. */
void portability_count(Portability *portability, const Breach *breach);

/* After the last call, and before the rest. */
void portability_finish(Portability *portability);

/* The errors that the live context has too. They are mistakes wherever the program runs, and block no named
 * target. */
void portability_mistakes(const Portability *portability, Blockers *mistakes);

/* For the target at that position in the list. False past the last. */
bool portability_outlook(const Portability *portability, size_t target, Outlook *outlook);

/* Whether the program called an extension's function that has no rules, and that the target has or needs. */
bool portability_is_unchecked(const Portability *portability, const Validator *validator,
                              const Outlook *outlook, FunctionId function);

/* "glVertex3f, glBegin and 12 more" */
void blocker_describe_functions(const Blocker *blocker, Text *text);
