/* Asks a context what it is. */
#pragma once

#include "shim/contexts.h"

/* Completes the Driver of a current context, and passes its ContextFact to `tell`. It steps out of the
 * lock to ask. */
void context_describe(LiveContext *context, void (*tell)(const Fact *fact));
