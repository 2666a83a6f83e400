/* For check.c: a use that is within this driver's limit or alignment, but not within every driver's. */
#pragma once

#include "validators/check.h"

void check_size_margin(Check *check, LimitId limit, int64_t value);
void check_offset_margin(Check *check, LimitId alignment, int64_t offset);
