/* The trace's threads and contexts, played on one thread. The player owns them. */
#pragma once

#include "tools/replay/state.h"

void contexts_add(Player *player, const ContextFact *fact);
void contexts_end(Player *player, int64_t id);
void contexts_set_current(Player *player, const CurrentFact *fact);
void contexts_free(Player *player);

/* Makes the driver's current context that of the trace's thread. False when the thread has none. */
bool contexts_bind(Player *player);

/* After anything that changes the driver's current context, or what it should be. */
void contexts_unbind(Player *player);

/* A context of the player's own, with whatever version the driver has, for reading pictures. 0 on failure. */
EglHandle context_create_helper(const Player *player, EglHandle config, EglHandle share);
