/* Follows how far each context's commands have come: issued, flushed, waited for, done. */
#pragma once

#include "validators/check.h"

extern const Handler progress_handlers[];

/* For an `apply`: gives the call the next place among its context's commands. */
Stamp stamp_call(Check *check);

/* Borrowed: the state of the context that issued a command. Null for none, and once that context is gone. */
OrderingState *issuer_of(const Check *check, const Stamp *stamp);

static inline bool is_own(const Check *check, const Stamp *stamp)
{
    return stamp->tick && stamp->context == check->context->id;
}

/* Whether the command is this context's, and the program cannot know that it is done. */
static inline bool is_in_flight(const Check *check, const Stamp *stamp)
{
    return is_own(check, stamp) && stamp->tick > check->context->ordering.completed;
}

/* Each is about a context's commands up to a tick. */
void note_flushed(OrderingState *state, uint64_t tick);
void note_awaited(OrderingState *state, uint64_t tick);
void note_completed(OrderingState *state, uint64_t tick);

/* For an `apply` of a call that flushes its context. */
void apply_flush(Check *check);

/* For messages: "glDispatchCompute at call 20". Use it in place. */
EnumText stamp_text(const Stamp *stamp);
