/* The findings about a call that depends on undefined pixels. */
#pragma once

#include "validators/contents/parts.h"

/* Reports a part that has no defined pixel, or under image-partly-written one that has some. `verb` goes on
 * from "the texture is": "read", "sampled". Returns whether a finding is being worded. */
bool check_defined(Check *check, const Part *part, const char *verb);

/* The same under a rule of the caller's, and only for a part that has no defined pixel. */
bool check_defined_under(Check *check, RuleId rule, const Part *part, const char *verb);
