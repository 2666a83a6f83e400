/* The tables of this folder's files, and what they share. */
#pragma once

#include "validators/check.h"

extern const Handler matrix_handlers[], fixed_unit_handlers[], evaluator_handlers[], selection_handlers[];

/* Reports an active texture unit that is too high to have `what`. Returns whether it has it. */
bool check_unit_has(Check *check, LimitId limit, const char *what);
