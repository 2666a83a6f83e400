/* The portability table in words. The report's page has some of the same. */
#pragma once

#include "tools/check/portability.h"

/* The whole table. `ending` is empty, or says why the trace is not a whole run. */
void table_describe(const Portability *portability, const Validator *validator, const Text *ending,
                    Text *text);

/* Adds "that clears 12 of the 720 errors". */
void table_describe_cure(const Outlook *outlook, Text *text);
