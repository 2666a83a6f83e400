/* Chooses the likeliest reason why a frame is blank, or lacks most of what was drawn. */
#pragma once

#include "tools/why/flow.h"

/* For a flow whose draws are all worded, and an answer that has them. `blank_color` is null unless the frame
 * is all of one colour. */
void find_lead(const Flow *flow, const double *blank_color, Answer *answer);
