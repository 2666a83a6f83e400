/* What to use in place of a function or an enum that a target lacks. The texts are in advice.txt. */
#pragma once

#include "validators/check.h"

/* Each gives the finding that was last reported its fix, as `advise` does, if it has anything to say. They
 * search, so call them only for a finding that is being worded. */
void advise_function(Check *check);
void advise_enum(Check *check, GLenum value);

/* The same for an enum that the target does not even define. Without a row, it names an extension. */
void advise_missing_enum(Check *check, GLenum value);

/* The row of advice.txt for a function, or for an enum in one; or null. */
const char *function_advice(const Target *target, FunctionId function);
const char *enum_advice(const Target *target, FunctionId function, GLenum value);

/* Another spelling of a function that the target has, or FUNCTION_COUNT. */
FunctionId other_spelling(const Target *target, FunctionId function);
