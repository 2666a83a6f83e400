/* Where the pixels of a frame go: which call writes which, which calls cover them, and which read them and
 * pass them on. Start from {0}, and end with flow_free. */
#pragma once

#include "tools/why/lab/lab.h"

/* In place of the index of an operation or an image. As an operation, it comes after all the others. */
#define NOWHERE SIZE_MAX

enum { MAX_COVERERS = 4 };

typedef enum OperationKind { OPERATION_DRAW, OPERATION_CLEAR, OPERATION_TRANSFER } OperationKind;

/* A call that reads or writes images, or one draw of a display list. */
typedef struct Operation {
    OperationKind kind;
    Explanation said; /* its cause is CAUSE_VISIBLE until it is known to be another */
    bool is_wanted;   /* the inquiry is about it */
    size_t image;     /* the first that it is meant to write, or NOWHERE */

    bool changes_only_alpha;
    Cause harm; /* that took much of a draw which is left; else CAUSE_VISIBLE */
    bool meets_stale_depth;
    bool is_blackened; /* it came out black, and has a finding about a texture */
    uint64_t bound_at; /* the call that bound its framebuffer object, or 0 */
    PixelValue before, after;

    /* From flow_settle. */
    bool is_shown;
    uint64_t lasting; /* of its pixels, those that nothing covers */
    size_t coverers[MAX_COVERERS], coverer_count;
    size_t reader; /* that reads its pixels while some are left, or NOWHERE; one that is shown, if any is */
} Operation;

typedef struct FlowImage {
    ImageKey key;
    Text name;
    Rect bounds;   /* of the pixels that operations have changed */
    bool is_shown; /* it is a window's */
    size_t draws, changing_draws;
    size_t onward; /* from flow_settle: the last operation that takes it towards a window, or NOWHERE */
} FlowImage;

/* What one operation does to one image. With no pixels, it may have changed any. */
typedef struct Stroke {
    size_t operation, image;
    bool only_covers; /* it replaces pixels, and none counts as changed */
    uint64_t pixels;  /* that it changed, */
    uint64_t lasting; /* and those of them that are not known to be covered */
    size_t ends_at;   /* the operation that covers the last of them, or NOWHERE */
    Imprint imprint;  /* the part that has yet to be held against other strokes */
} Stroke;

typedef struct Reading {
    size_t operation, image;
} Reading;

typedef struct Flow {
    Operation *operations;
    FlowImage *images;
    Stroke *strokes;
    Reading *readings;
    size_t operation_count, image_count, stroke_count, reading_count;
    size_t operation_capacity, image_capacity, stroke_capacity, reading_capacity;
    size_t kept_runs; /* for which the strokes' imprints have room */
    bool has_aliases; /* pixels may have gone ways that it does not know */
} Flow;

/* Valid until the next one. What follows is said of the latest. */
Operation *flow_add_operation(Flow *flow, OperationKind kind);

/* It reads every image of the key's object. Returns whether any has been written. */
bool flow_read(Flow *flow, ImageKey key);

/* Takes the imprint's pixels, and leaves it empty. */
void flow_write(Flow *flow, size_t image, Imprint *imprint);

/* Forgets the latest operation, which has written nothing. */
void flow_retract(Flow *flow);

/* The first makes the image known if it is not, and the second gives NOWHERE then. */
size_t flow_image(Flow *flow, const Context *context, ImageKey key);
size_t flow_find(const Flow *flow, ImageKey key);

/* At the end of the frame, when the images that are shown are marked. */
void flow_settle(Flow *flow);

static inline bool image_feeds_window(const FlowImage *image)
{
    return image->is_shown || image->onward != NOWHERE;
}

void flow_free(Flow *flow);
