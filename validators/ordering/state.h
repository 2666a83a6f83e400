/* How far a context's commands are known to have come, and what objects remember of those commands. */
#pragma once

#include "validators/habit.h"
#include "validators/spans.h"

/* A command's place among those of its context. Call numbers will not do, as a display list repeats them. */
typedef struct Stamp {
    int64_t context;
    uint64_t tick; /* or 0 for no command */
    uint64_t n, frame;
    FunctionId function;
} Stamp;

/* The last command that changed an object's contents. */
typedef struct LastChange {
    Stamp stamp;
    Span span;     /* around the bytes or levels that its context has changed since a flush */
    bool is_patch; /* each of those changes was to a part of the buffer or of an image */
} LastChange;

/* What shaders have written into an object: see barriers.c. One block, for free(). */
typedef struct ShaderStores ShaderStores;

/* A fence, or the result of a query. */
typedef struct Awaited {
    Stamp issue;
    uint64_t polls; /* in a row, while the last command of the context that polled had this tick: */
    uint64_t polled_tick;
} Awaited;

/* A call that has left bytes of a buffer undefined. */
typedef struct SpanLoss {
    Stamp stamp;
    Span span;
    GLbitfield access; /* of a mapping */
} SpanLoss;

typedef struct BufferHistory {
    Spans written;         /* the bytes that may be defined */
    bool is_unseen;        /* it can be written in ways that are not followed */
    bool is_refilled;      /* it had content before its present storage */
    SpanLoss invalidation; /* the last one since it got that storage, */
    SpanLoss mapping;      /* and the last mapping whose writes needed a flush */
    Span flushed;          /* the last part of that which got one, at this call, or 0: */
    uint64_t flushed_at;

    Stamp gpu_write; /* the last write that the GPU makes in its own time, */
    Stamp gpu_read;  /* and the last such read */
    Span updated;    /* the last bytes that the program wrote */
} BufferHistory;

typedef enum Stall {
    STALL_FINISH,
    STALL_MANY_FINISHES,
    STALL_READ_BACK,
    STALL_PIXEL_BUFFER,
    STALL_QUERY,
    STALL_REWRITE,
    STALL_COUNT
} Stall;

typedef struct EglFence {
    uint64_t handle;
    Awaited fence;
} EglFence;

enum { BARRIER_BITS = 16, REMEMBERED_EGL_FENCES = 16, REMEMBERED_MAPPINGS = 4 };

typedef struct OrderingState {
    uint64_t tick; /* that of its latest stamped command */
    /* Its commands up to these ticks have been flushed; some context has waited for them, if only on the GPU;
     * and the program knows that they are done. None is ahead of the one before. */
    uint64_t flushed, awaited, completed;
    Stamp command;              /* the latest that touched any contents */
    Stamp work;                 /* the latest draw, dispatch, clear or blit */
    uint64_t pack_tick;         /* of the latest read of pixels into a buffer */
    Stamp flush, finish, fence; /* the latest of each */
    EglFence egl_fences[REMEMBERED_EGL_FENCES];
    size_t egl_fence_count; /* of all that it has made */

    bool has_stores;                             /* one of its shaders has written to memory */
    uint64_t barrier_ticks[BARRIER_BITS];        /* of the last barrier with each bit */
    Stamp barrier;                               /* the last of all, */
    GLbitfield barrier_bits;                     /* and its argument */
    GLuint stored_mappings[REMEMBERED_MAPPINGS]; /* buffers that shaders wrote while they were mapped, or 0 */

    bool flushes_mappings; /* it has called glFlushMappedBufferRange */
    bool met_gaps;         /* the last draw that was checked used a buffer that is not all written */
    Habit stalls[STALL_COUNT];
    uint64_t finishes; /* after new work, in the frame of `finish` */
} OrderingState;
