/* Makes a recorded call's arguments fit for the driver. No address from a trace gets past here: a pointer is
 * to data that was checked against what the call will touch, or an offset into a buffer that the driver says
 * is bound. What `args` points to lasts until the scratch memory is reset. */
#pragma once

#include "tools/replay/state.h"

/* False, after a complaint, when the call cannot be played. */
bool arguments_translate(Player *player, const Call *call, const Plan *plan, Value *args);

/* After a call with TRAIT_READS_BACK. */
void arguments_compare_outputs(Player *player, const Call *call, const Value *args);
