/* Plays a trace, and on the way examines the operations that an inquiry needs. It owns all its members. */
#pragma once

#include "tools/why/clears.h"
#include "tools/why/explanation.h"
#include "tools/why/flow.h"
#include "tools/why/lists.h"

typedef struct Examiner {
    const Inquiry *inquiry;
    Player *player;
    Follower *follower;
    Lab *lab;
    Origins origins;
    Lists lists;
    Clears clears;
    Flow flow;
    bool has_failed; /* the player cannot go on */

    const Call *call;                   /* of the trace, which is being played */
    bool is_examining;                  /* the frame has begun, or the call that is asked about has come */
    uint64_t latest_draw, earlier_draw; /* the second is the last of earlier frames */
    Batch batch;
    Author batch_by;
    Operation *hearing; /* that gets the findings, or null */
    bool heard_of_texture;

    /* From examiner_note_image. */
    ImageKey asked_image;
    Rect asked_bounds;
    Text asked_name;

    /* May be null. Hears of each operation before it is examined. */
    void (*pulse)(void *listener);
    void *listener;
} Examiner;

/* Borrows the inquiry. On failure, `error` gets the cause. */
bool examiner_start(Examiner *examiner, const Inquiry *inquiry, PlayerOptions options, Text *error);
void examiner_end(Examiner *examiner);

void examiner_fact(Examiner *examiner, const Fact *fact);
void examiner_call(Examiner *examiner, const Call *call, bool ends_frame);

/* Plays a draw whose glEnd has yet to come, which is then `unknown`. */
void examiner_abandon(Examiner *examiner, const char *obstacle);

/* Remembers the image that is being drawn to, as the one whose pixel is asked about. */
void examiner_note_image(Examiner *examiner);

/* For its parts, draws.c and transfers.c. */

void examiner_play(Examiner *examiner, const Call *call);
Operation *examiner_add_operation(Examiner *examiner, OperationKind kind, Author by);

/* Whether the inquiry is about what a call does. */
bool examiner_wants(const Examiner *examiner, Author by);

/* Notes the images that the latest operation reads. Returns whether the flow has any of them. */
bool examiner_follow_reads(Examiner *examiner, const Call *call);

/* Notes the textures that its shaders may store into. */
void examiner_follow_stores(Examiner *examiner, const Call *call);

/* The part of a canvas that must be watched for a call that the inquiry is not about. */
Rect examiner_watched(const Examiner *examiner, const Canvas *canvas);

/* The pixel that is asked about, if it may be this canvas's; else an empty rectangle. */
Rect examiner_pixel(const Examiner *examiner, const Canvas *canvas);

/* Each also plays it. An obstacle is why the batch cannot be examined, or null. */
void examine_batch(Examiner *examiner, const char *obstacle);
void examine_wipe(Examiner *examiner, const Call *call, Author by);
void examine_transfer(Examiner *examiner, const Call *call, Author by);
