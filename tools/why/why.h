/* Finds out, by experiment in a replay, what became of the draws of a frame. The caller frees the answer. */
#pragma once

#include "api/functions.h"
#include "tools/replay/pictures/picture.h"
#include "validators/rules.h"

/* In the order of the pipeline. A draw's cause is the first that leaves nothing of it. */
typedef enum Cause {
    CAUSE_REFUSED,
    CAUSE_EMPTY,
    CAUSE_DISCARDED,
    CAUSE_DEGENERATE,
    CAUSE_CLIPPED,
    CAUSE_VIEWPORT,
    CAUSE_CULLED,
    CAUSE_SCISSOR,
    CAUSE_FRAGMENT_DISCARD,
    CAUSE_STENCIL,
    CAUSE_DEPTH,
    CAUSE_MASKED,
    CAUSE_BLEND,
    CAUSE_SAME_COLOR,
    CAUSE_OVERWRITTEN,
    CAUSE_NOT_SHOWN,
    CAUSE_UNKNOWN,
    CAUSE_VISIBLE,
    CAUSE_COUNT
} Cause;

/* "same-color" */
const char *cause_name(Cause cause);

enum { MAX_BLAMED = 48, MAX_CITED = 4 };

/* What became of a call. Its texts are safe for a terminal. */
typedef struct Explanation {
    uint64_t n; /* for a pair, glBegin's */
    FunctionId function;
    Text place; /* "draw_ship (ship.c:41)", or empty */

    Cause cause;
    unsigned also;   /* a bit for each later Cause that would leave nothing either */
    Text message;    /* "drew nothing: all 1,204 triangles were culled" */
    Text notes;      /* further lines, each ending in a newline */
    Text fix;        /* or empty */
    uint64_t pixels; /* that it changed */

    uint64_t calls[MAX_BLAMED]; /* that set the state at fault */
    size_t call_count;
    RuleId findings[MAX_CITED]; /* which the notes quote */
    size_t finding_count;
} Explanation;

typedef struct PixelValue {
    bool has_color, has_depth;
    double color[4], depth; /* from 0 to 1, unless the format is of floats or integers */
} PixelValue;

typedef struct PixelEvent {
    Explanation call;
    bool is_draw;
    PixelValue before, after;
} PixelEvent;

typedef enum InquiryKind { ABOUT_FRAME, ABOUT_CALL, ABOUT_PIXEL } InquiryKind;

typedef struct Inquiry {
    InquiryKind about;
    uint64_t frame; /* not for ABOUT_CALL */
    uint64_t call;  /* for ABOUT_PIXEL, a call that draws into the image that is meant, or 0 for the window */
    int x, y;
    bool is_rereading; /* the caller has read the trace, and has said what there is to say of the file */

    /* May be null. Gets what is being drawn to after each draw, or null if that cannot be read. `mask` has a
     * byte for each of its pixels, in the same order, which is 1 where the draw changed it. The picture is
     * the listener's to change but not to free. */
    void (*after_draw)(void *listener, uint64_t n, Picture *picture, const uint8_t *mask);
    void *listener;
} Inquiry;

typedef struct Answer {
    uint64_t frame;
    bool is_whole;      /* the examination went as far as the end of the frame */
    Explanation *draws; /* in their order: the frame's, or the one that was asked about */
    size_t draw_count;

    /* For a frame, a sentence about it, with the likeliest reason why it is blank or lacks most of its draws.
     * Its `n` is that of a draw which shows the reason, or 0 when no draw was lost. */
    Explanation lead;
    bool is_blank;

    PixelEvent *events;
    size_t event_count;

    Text image; /* for a pixel: "the window", or what else has it */

    Text caveats; /* lines about where the replay departed from the trace */
} Answer;

/* On failure `error` gets one line. It shows progress on a terminal, and ends the process with one line when
 * the trace cannot be read or the driver crashes. */
bool why_answer(const char *trace, const Inquiry *inquiry, Answer *answer, Text *error);
void answer_free(Answer *answer);
