/* Turns a crash of the driver into a message that names the call, and the exit status for trouble. */
#pragma once

#include "api/call.h"

/* Borrows the call record, which must always be the one being played, or the last. */
void crash_watch(const Call *call);
