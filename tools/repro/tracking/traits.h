/* How the tracker files what a function changes. All static.
 *
 * This need not be exact. Two calls that set the same state under different keys are both kept, in order,
 * which costs a line and changes nothing. Only the opposite mistake loses state. */
#pragma once

#include "api/semantics.h"

/* A part of the state. */
typedef enum Topic {
    TOPIC_NONE, /* queries and draws change no state but content */
    TOPIC_SETTING,

    /* Of a context. */
    TOPIC_BINDING,
    TOPIC_SELECTOR, /* the active texture, the matrix mode and the like */
    TOPIC_PACK,
    TOPIC_UNPACK,
    TOPIC_TRANSFER,  /* glPixelTransfer and glPixelMap */
    TOPIC_ATTRIBUTE, /* what may be set for each vertex */
    TOPIC_RASTER_POSITION,
    TOPIC_STACK,
    TOPIC_ACTIVITY, /* between a glBegin* and its glEnd* */
    TOPIC_SPAN,     /* the same on a bound object: spans nest, as a pause does, and hold their draws */
    TOPIC_FRAME,
    TOPIC_CLEAR,
    TOPIC_BARRIER, /* a share group has these too: the flushes and waits of its contexts */

    /* Of an object. */
    TOPIC_CREATION,
    TOPIC_FIRST_BINDING,
    TOPIC_DELETION,
    TOPIC_STORAGE,
    TOPIC_CONTENT, /* that was stored into a region */
    TOPIC_DRAWING, /* content that draws, clears and shaders left there */
    TOPIC_INVALIDATION,
    TOPIC_MAPPING,
    TOPIC_ATTACHMENT,
    TOPIC_SOURCE, /* what a compile or a link reads */
    TOPIC_BUILD,  /* also the span that a transform feedback object last recorded */
    TOPIC_UNIFORM,
    TOPIC_COUNT
} Topic;

/* How a call joins the earlier ones of its key. */
typedef enum Action {
    ACTION_REPLACE,
    ACTION_OPEN,  /* a push, a glBegin*, a map, glAttachShader */
    ACTION_CLOSE, /* what undoes that */
    ACTION_LOAD,  /* of a matrix */
    ACTION_MULTIPLY,
} Action;

typedef struct Traits {
    Topic topic;
    Action action;
    uint32_t family; /* the same for functions that share their keys, like glEnable and glDisable */
    bool uses_framebuffers;
    bool is_foreign; /* it takes a callback or a handle that means nothing in another process */
} Traits;

const Traits *traits_of(FunctionId function);

/* Adds a number to a hash. */
static inline uint32_t mix(uint32_t hash, uint64_t value)
{
    return (uint32_t)(((hash ^ value) * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
}
