/* The state of the current context on which the extent of a call's memory depends, and the contents of its
 * buffers. The driver is asked each time, since a trace may have been edited and cannot vouch for anything.
 */
#pragma once

#include "tools/replay/state.h"

typedef struct DriverState {
    bool unanswered; /* a question was asked between glBegin and glEnd */
} DriverState;

/* Borrows `state`. */
PayloadState driver_payload_state(DriverState *state);

/* Part of the buffer that is bound to a target, in scratch memory. Null when it cannot be read. */
const void *driver_read_buffer(Player *player, GLenum target, uint64_t offset, int64_t size);

/* Writes through the driver's own mapping of the buffer, if that holds all of it. */
void driver_write_mapping(Player *player, const BufferWriteFact *fact);
