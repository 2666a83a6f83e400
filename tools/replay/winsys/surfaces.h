/* The trace's windows and other surfaces, played as pbuffers. The player owns them.
 *
 * Framebuffer objects would not do: drivers rasterise them the other way up, which moves pixels at edges. */
#pragma once

#include "tools/replay/state.h"

/* A new surface, or a new size. */
void surfaces_describe(Player *player, const SurfaceFact *fact);

/* Frees the destroyed surfaces that no thread has current. */
void surfaces_collect(Player *player);
void surfaces_free(Player *player);

/* Each is null when the trace has no such surface. surfaces_open also makes its pbuffer, or fails the player.
 */
PlayedSurface *surfaces_find(const Player *player, int64_t id);
PlayedSurface *surfaces_find_handle(const Player *player, uint64_t handle);
PlayedSurface *surfaces_open(Player *player, int64_t id);

/* A config for a context that has no surface. */
EglHandle surfaces_plain_config(Player *player);

bool surfaces_make_current(Player *player, PlayedContext *context, PlayedSurface *draw, PlayedSurface *read);

/* Makes a context current that reads from the surface to which the trace's draws. False when that was so
 * already. Otherwise the trace's context returns after contexts_unbind. */
bool surfaces_lend_drawn(Player *player, EglHandle context);

/* After a call that may have chosen between the front and back buffers. */
void surfaces_follow_buffers(Player *player, const Call *call);

/* At a swap: what was drawn becomes the front buffer. */
void surfaces_present(Player *player, PlayedSurface *surface);

/* Makes the surface's helper current on its front or main buffer. The trace's context returns by itself. */
bool surfaces_inspect(Player *player, PlayedSurface *surface, bool front);

/* After that, reads the whole surface as it would be shown, with the bottom row first. */
void surfaces_read_pixels(const PlayedSurface *surface, uint8_t *pixels);

/* Stands in for eglBindTexImage: the current context's 2D texture gets what the surface holds now. */
void surfaces_copy_to_texture(Player *player, PlayedSurface *surface);
