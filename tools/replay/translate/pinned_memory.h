/* AMD_pinned_memory. An ordinary buffer stands in for the program's memory, so any driver can play it. */
#pragma once

#include "tools/replay/state.h"

/* Whether the first argument may be GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD. */
bool takes_buffer_target(FunctionId function);

/* Has `play` make a call that names that target, on another one. */
void pinned_play(Player *player, const Call *call, const Plan *plan,
                 void (*play)(Player *, const Call *, const Plan *));

/* Makes a write that no mapping takes. False when nothing is pinned, or the driver's `buffer` refuses it. */
bool pinned_write(const PlayedContext *context, GLuint buffer, const BufferWriteFact *write);
