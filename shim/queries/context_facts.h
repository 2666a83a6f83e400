/* Asks a context what it is. */
#pragma once

#include "shim/queries/binding.h"
#include "shim/queries/driver.h"

/* Completes the Driver of a current context, and a fact that has its ids, which it passes to `tell`. It steps
 * out of the lock to ask. */
void context_describe(Driver *driver, Binding binding, ContextFact fact, void (*tell)(const Fact *fact));
