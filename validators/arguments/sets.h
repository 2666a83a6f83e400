/* The sets of enums that the arguments.txt files define, as set_Name. All static. */
#pragma once

#include "validators/check.h"

typedef struct EnumMember {
    GLenum value;
    LimitId series; /* how many values from this one on, or LIMIT_COUNT for just one */
    const Feature *feature;
    const char *name;
} EnumMember;

/* The series come first, and then the rest by value. A value has a member for each feature that brings it. */
typedef struct EnumSet {
    const char *noun; /* "a capability", or empty */
    const EnumMember *members;
    uint16_t count, series_count;
} EnumSet;

#include "generated/enum_sets.h"

/* Whether the set has the value under the check's target. */
bool set_has(Check *check, const EnumSet *set, GLenum value);

/* The bits that the target has of the set, apart from a member with all of them. */
GLbitfield set_bits(const Check *check, const EnumSet *set);

/* Reports a value that is not in the set, unless an extension may have added it, and returns whether it is.
 * `name` is the argument's. */
bool require_member(Check *check, RuleId rule, const char *name, GLenum value, const EnumSet *set);

/* Adds "GL_A, GL_B or GL_C" for what the target has of the set, with `last` in place of " or ". */
void set_describe(const Check *check, const EnumSet *set, const char *last, Text *text);
