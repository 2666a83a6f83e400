/* One side of an operation on pixels: a framebuffer that is read or drawn to, whether an object or a surface,
 * and the rules that all such operations share. Everything here borrows from the context. */
#pragma once

#include "api/formats.h"
#include "validators/framebuffer/completeness.h"

typedef struct Side {
    Role role;
    Framebuffer *framebuffer;
    Surface *surface; /* behind framebuffer 0, or null */
} Side;

static inline Side side_of(const Context *context, Role role, Framebuffer *framebuffer)
{
    return (Side){role, framebuffer, role == ROLE_READ ? context->read_surface : context->draw_surface};
}

static inline Side read_side(const Context *context)
{
    return side_of(context, ROLE_READ, context->framebuffer.read);
}

static inline Side draw_side(const Context *context)
{
    return side_of(context, ROLE_DRAW, context->framebuffer.draw);
}

/* One colour, depth or stencil buffer. */
typedef struct Plane {
    bool present;
    bool known;                   /* whether `format` is */
    Format format;                /* a surface's has internal_format 0, and an unsized one has no bits */
    const Attachment *attachment; /* null for a surface's */
    bool srgb_optional; /* a desktop surface that is sRGB only while GL_FRAMEBUFFER_SRGB is enabled */
} Plane;

/* `buffer` is a value of glReadBuffer or glDrawBuffers. */
Plane color_plane(const Check *check, const Side *side, GLenum buffer);

/* `slot` is SLOT_DEPTH or SLOT_STENCIL. */
Plane depth_stencil_plane(const Check *check, const Side *side, int slot);

bool is_multisampled(const Side *side);

/* Reports an incomplete or missing framebuffer. Returns whether it is complete and its buffers are known. */
bool check_complete(Check *check, const Side *side);

/* Reports a lack of the depth or stencil buffer that `channels` has. Returns whether they are there. */
bool check_depth_stencil_present(Check *check, const Side *side, Channels channels);

/* Names the framebuffer in the last finding, with the call that bound it. */
void mention_side(Check *check, const Side *side);

/* Names the plane's object, with the call that gave it its format. */
void mention_plane(Check *check, const Plane *plane);

/* For messages, to be used in place: framebuffer 0 (the window); and GL_RGBA8, or R8 G8 B8 A0 for a surface.
 */
ObjectText side_text(const Side *side);
EnumText plane_text(const Plane *plane);
