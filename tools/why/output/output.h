/* An answer as text for people, and as one JSON object. */
#pragma once

#include "tools/why/why.h"

void answer_describe(Text *text, const Inquiry *inquiry, const Answer *answer);
void answer_as_json(Text *text, const Inquiry *inquiry, const Answer *answer);
