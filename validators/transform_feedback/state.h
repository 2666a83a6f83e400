/* Transform feedback objects. The context owns the binding. */
#pragma once

#include "validators/buffer/state.h"
#include "validators/program/state.h"

enum { MAX_FEEDBACK_BUFFERS = 8 };

/* Where a program records. */
typedef struct FeedbackOutputs {
    bool known;
    unsigned buffers;                      /* a bit for each index that it writes to */
    int64_t strides[MAX_FEEDBACK_BUFFERS]; /* the bytes of a vertex in each, or 0 for unknown */
} FeedbackOutputs;

typedef struct TransformFeedback {
    Object object;
    BufferRanges buffers;
    uint64_t begun_at;  /* 0 unless it is active, */
    uint64_t paused_at; /* and paused */
    GLenum mode;
    Program *program;        /* held while it is active; may be null */
    FeedbackOutputs outputs; /* that program's */
    int64_t vertices;        /* recorded since it was begun, by the draws that ES 3.0 has */
    bool has_ended;          /* ever, so that it has a count of vertices to draw */
} TransformFeedback;

typedef struct FeedbackState {
    TransformFeedback *bound;   /* never null */
    TransformFeedback *initial; /* object 0 */
} FeedbackState;

static inline bool is_recording(const TransformFeedback *feedback)
{
    return feedback->begun_at && !feedback->paused_at;
}
