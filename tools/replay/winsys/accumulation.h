/* The accumulation buffer, which GLX has and EGL lacks, kept in the player's memory. The surface owns it. */
#pragma once

#include "tools/replay/state.h"

/* Does the accumulation buffer's part of glAccum or glClear. Returns the call if the driver has a part too.
 */
const Call *accumulation_prepare(Player *player, const Call *call);
