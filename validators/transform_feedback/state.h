/* Transform feedback objects. The context owns the binding. */
#pragma once

#include "validators/buffer/state.h"
#include "validators/program/state.h"

typedef struct TransformFeedback {
    Object object;
    BufferRanges buffers;
    uint64_t begun_at;  /* 0 unless it is active, */
    uint64_t paused_at; /* and paused */
    GLenum mode;
    Program *program; /* held while it is active; may be null */
    bool has_ended;   /* ever, so that it has a count of vertices to draw */
} TransformFeedback;

typedef struct FeedbackState {
    TransformFeedback *bound;   /* never null */
    TransformFeedback *initial; /* object 0 */
} FeedbackState;

static inline bool is_recording(const TransformFeedback *feedback)
{
    return feedback->begun_at && !feedback->paused_at;
}
