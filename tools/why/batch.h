/* The events that make one draw, kept so that it can be made again. Start from {0}, and end with batch_clear.
 */
#pragma once

#include "tools/replay/player.h"
#include "tools/why/primitives.h"

/* A call, or else the data of a client array. The batch owns both. */
typedef struct BatchItem {
    Call *call;
    Fact *array;
} BatchItem;

typedef struct Batch {
    BatchItem *items;
    size_t count, capacity;
    const Call *first; /* of its calls, or null */
    Primitives primitives;
} Batch;

void batch_add_call(Batch *batch, const Call *call);
void batch_add_array(Batch *batch, const Fact *fact);
void batch_clear(Batch *batch);

/* Plays the draw and nothing else: what is illegal between glBegin and glEnd is left out. */
void batch_rehearse(const Batch *batch, Player *player);
