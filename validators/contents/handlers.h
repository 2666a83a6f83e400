/* What the files of this folder give each other. The tables are static. */
#pragma once

#include "validators/check.h"

extern const Handler elsewhere_handlers[], image_content_handlers[], target_content_handlers[],
    source_content_handlers[];

/* GL 4.6 compatibility §14.1 and §21.2. */
static inline bool makes_fragments(const Context *context)
{
    GLenum mode = context->fixed.selection.mode;
    return !(context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD) && mode != GL_SELECT &&
           mode != GL_FEEDBACK;
}

/* For a draw or a dispatch: checks what it loads through image units, and takes what it may store as written.
 */
void follow_image_units(Check *check);

/* For a call that may draw in a way of its own. */
void write_draw_framebuffer(Check *check);

/* For the surface that a context draws to, each time that the context becomes current. */
void meet_surface(Surface *surface);
