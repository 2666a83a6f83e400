/* The rules on the framebuffer from which a call takes pixels, which copies, reads and blits share. */
#pragma once

#include "validators/framebuffer/planes.h"

typedef struct Rectangle {
    int64_t x, y, width, height;
} Rectangle;

typedef struct Source {
    Side side;
    Rectangle rectangle;
    Channels channels; /* what is taken; none when that is unknown */
    Plane color;       /* the read buffer, when colour is taken and check_source has passed */
} Source;

/* Has a window's size confirmed once a frame, and whenever the rectangle seems to leave it. Call it first,
 * whatever the target. */
Source source_of(Check *check, Side side, Rectangle rectangle);

/* The errors: a framebuffer that is incomplete or a multisampled object, and a missing buffer. Returns
 * whether the source can be read and its buffers are known. */
bool check_source(Check *check, Source *source);

/* Reports that the read buffer is GL_NONE or has no image. */
void report_missing_read_buffer(Check *check, const Side *side);

/* Reports integer pixels that would become other ones, or the reverse. `taken_as` is for the message. */
bool check_integer_match(Check *check, const Source *source, GLenum taken_as, bool as_integer);

/* The warning, for a call that is legal, about pixels outside the source. */
void check_source_bounds(Check *check, const Source *source);
