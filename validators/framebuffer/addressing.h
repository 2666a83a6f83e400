/* The framebuffer that a call addresses, however the call is spelled. Results are
 * borrowed. */
#pragma once

#include "validators/check.h"
#include "validators/subject.h"

extern const Feature framebuffer_objects;
extern const Feature separate_bindings; /* for reading and for drawing */

/* Reports a target that is not one for framebuffers. */
bool check_framebuffer_target(Check *check, GLenum target);

/* Reports a name that has no object, and returns null. Name 0 gives the default framebuffer. */
Framebuffer *check_framebuffer_name(Check *check, GLuint name);

/* Either of the above, as the call is spelled. Null when there is nothing more to check. For a name of which
 * EXT has yet to make an object, the result is an empty one. */
const Framebuffer *check_addressed_framebuffer(Check *check);

/* The same, for calls that framebuffer 0 does not take. */
const Framebuffer *check_addressed_object(Check *check);

/* For an `apply`. Null when there is none. */
Framebuffer *addressed_framebuffer(Check *check);

/* The m of GL_COLOR_ATTACHMENTm, or -1 for another enum. */
int color_attachment_index(GLenum value);

/* Reports a GL_COLOR_ATTACHMENTm that is beyond the target's or the driver's last. */
bool check_color_attachment(Check *check, GLenum point);

/* Reports any enum that is not an attachment point of a framebuffer object. */
bool check_attachment_point(Check *check, GLenum point);

/* For messages: framebuffer 3 "shadows", or framebuffer 0 (the window). Use it in place. */
ObjectText framebuffer_text(const Framebuffer *framebuffer, const Surface *surface);
