/* What clears and blits do, and when each image last had one. Start from {0}, and end with clears_free. */
#pragma once

#include "tools/state/follower.h"
#include "tools/why/canvas.h"

/* What a clear or a blit writes. */
typedef struct Wipe {
    Canvas canvas;
    Rect aim, rect;        /* where it is aimed, and what the scissor test leaves of that */
    GLbitfield asked;      /* GL_COLOR_BUFFER_BIT and its fellows */
    GLbitfield done;       /* those that nothing stops */
    GLenum stopped_by;     /* the setting that stops the others, or 0 */
    unsigned colors;       /* a bit for each of the canvas's that it writes, */
    unsigned whole_colors; /* and for each whose mask is wide open */
} Wipe;

/* For a call with EFFECT_CLEAR or EFFECT_BLIT. False when it names no framebuffer or no buffers. */
bool wipe_of(const Follower *follower, const Call *call, Wipe *wipe);

typedef struct Cleared {
    Author by;         /* the latest call that cleared it, */
    Author missed;     /* and a later one that cleared its framebuffer and not it, */
    GLenum stopped_by; /* because of this setting, or for 0 because it did not ask to */
    Author stopped_at;
} Cleared;

typedef struct Clears {
    struct ClearEntry *table;
} Clears;

void clears_add(Clears *clears, const Follower *follower, const Wipe *wipe, Author by);

/* `buffer` is GL_COLOR_BUFFER_BIT or one of its fellows. All is 0 for an image that had no clear lately. */
Cleared clears_find(const Clears *clears, ImageKey image, GLbitfield buffer);

void clears_free(Clears *clears);
