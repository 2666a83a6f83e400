/* The driver's names for the trace's objects, in the current context. */
#pragma once

#include "tools/replay/state.h"

/* A sync or a handle that the driver never gave is 0. */
uint64_t objects_translate(PlayedContext *context, ObjectKind kind, uint64_t recorded);

/* For an object of the caller's own, which must not be what the trace means by any name. */
void objects_reserve(PlayedContext *context, ObjectKind kind, GLuint actual);

/* After a call with TRAIT_CREATES_OR_DELETES, with the arguments and the result that the driver had. */
void objects_follow(Player *player, const Call *call, const Value *args, Value result);
