/* Tries a draw in various ways before it is made, to find what will become of it. The replay's state and
 * pictures stay as they are. */
#pragma once

#include "tools/why/batch.h"
#include "tools/why/canvas.h"
#include "tools/why/lab/geometry.h"

/* How much is to be found out. */
typedef enum Curiosity {
    CURIOUS_OF_PIXELS, /* only which pixels the draw changes */
    CURIOUS_OF_FAULTS,
    CURIOUS_OF_ONE_PIXEL, /* which is the region */
} Curiosity;

/* A draw that is about to be made in the player's current context. All is borrowed. */
typedef struct Specimen {
    const Batch *batch;
    const Context *context;
    const Canvas *canvas;
    Rect region; /* the part of the canvas that matters */
    Curiosity curiosity;
    bool color_is_stale, depth_is_stale; /* the buffer still holds what an earlier frame left */
} Specimen;

typedef struct Evidence {
    const char *obstacle; /* why the experiment could not be made, or null */
    Faults faults;        /* each leaves nothing of the draw */
    bool misses_region;
    GLenum error;
    Geometry geometry;
    bool has_positions;
    GLuint twin;             /* has only the uniforms on which the positions may depend; or 0 */
    uint64_t pixels_without; /* that it would change without its faults */

    Imprint imprints[MAX_CANVAS_COLORS]; /* for each of the canvas's colours */
    uint64_t pixels;                     /* the most that it changes in any one */
    bool changes_only_alpha;
    bool is_flat; /* it leaves all its pixels in one colour, */
    double color[4];

    /* A draw that shows may still have lost much: to a stale depth buffer, or by showing its inside. */
    Faults harms;
    uint64_t harmed_pixels;
} Evidence;

void evidence_free(Evidence *evidence);

/* Whether the positions may depend on a uniform. */
bool evidence_implicates(const Evidence *evidence, const char *uniform);

typedef struct Lab Lab;

/* Borrows the player. */
Lab *lab_create(Player *player);
void lab_destroy(Lab *lab);

/* Give it each call before the player. False means that the player must not have it. */
bool lab_follow(Lab *lab, const Call *call);

/* Whether the player has a context that can be asked things, and is not between glBegin and glEnd. */
bool lab_is_ready(Lab *lab);

/* Each needs that. The caller frees the evidence. */
void lab_examine(Lab *lab, const Specimen *specimen, Evidence *evidence);
PixelValue lab_sample(Lab *lab, const Context *context, const Canvas *canvas, int x, int y);
