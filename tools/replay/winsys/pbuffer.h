/* Pbuffers that are as like a recorded surface as the driver can make them. The caller destroys them. */
#pragma once

#include "tools/replay/state.h"

/* The nearest config, with a complaint when it is not the same. It may leave no context current. */
EglHandle pbuffer_choose_config(Player *player, const SurfaceFact *surface);

/* Linear where the driver has no sRGB one. On failure returns 0, and the player has failed. */
EglHandle pbuffer_create(Player *player, EglHandle config, const SurfaceFact *surface);

/* Moves the player to the window system's display, if only that has sRGB pbuffers. It must have made nothing
 * yet. */
void pbuffer_seek_srgb(Player *player);
