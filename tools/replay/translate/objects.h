/* The driver's names for the trace's objects, in the current context. */
#pragma once

#include "tools/replay/state.h"

/* A sync or a handle that the driver never gave is 0. */
uint64_t objects_translate(PlayedContext *context, ObjectKind kind, uint64_t recorded);

/* After a call with TRAIT_CREATES_OR_DELETES, with the arguments and the result that the driver had. */
void objects_follow(Player *player, const Call *call, const Value *args, Value result);
