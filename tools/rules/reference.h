/* The rule reference, docs/rules.md, which is made from the rule table. */
#pragma once

#include <stdio.h>

void reference_print(FILE *stream);
