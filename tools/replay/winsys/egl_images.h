/* EGL images that the program made of its own textures and renderbuffers. The display owns them. Those of
 * pixmaps and dma-bufs have their pixels outside the trace, and are not made. */
#pragma once

#include "tools/replay/state.h"

void egl_images_create(Player *player, const Call *call);
void egl_images_destroy(Player *player, uint64_t recorded);

/* The driver's image, or 0. */
EglHandle egl_images_find(const Player *player, uint64_t recorded);
