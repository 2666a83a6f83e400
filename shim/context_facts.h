/* Asks a context what it is. */
#pragma once

#include "shim/contexts.h"

/* When it is current for the first time: completes its Driver, and announces its ContextFact. */
void context_announce(LiveContext *context);
