/* The parts that are a framebuffer's colour, depth and stencil buffers, whether an object's or a surface's.
 */
#pragma once

#include "validators/contents/parts.h"
#include "validators/framebuffer/planes.h"

/* `buffer` is a value of glReadBuffer or glDrawBuffers. Of a surface, only the back buffer is followed, or
 * the one that it has. */
Part color_part(const Side *side, GLenum buffer);

/* `slot` is an index of Framebuffer.attachments, and for a surface SLOT_DEPTH or SLOT_STENCIL. */
Part slot_part(const Side *side, int slot);

static inline bool blits(FunctionId function)
{
    return semantics[function].effect == EFFECT_BLIT && function_takes(function, ARG_srcX0);
}

/* The framebuffer that a call reads or draws to, by its name or its binding. Its member may be null. */
Side addressed_side(const Check *check, Role role);
