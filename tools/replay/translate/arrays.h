/* Client-side vertex arrays. Before a draw, each enabled array that has no buffer is pointed at the player's
 * copy of its data, or disabled; and the draw is played only if the copies hold all that it reads. */
#pragma once

#include "tools/replay/player.h"
#include "tools/replay/translate/array_slots.h"

/* The player's stand-in for one array of the program's. Only the pages that were written take memory. */
typedef struct Mirror {
    char *bytes;
    size_t capacity;
    /* What the trace has given for the next draw. */
    DataState state;
    int64_t start, end, stride;
} Mirror;

/* What the driver was told of an array. */
typedef struct Aim {
    const char *pointer; /* null when it has yet to be told, or refused */
    int64_t stride, element_size;
    GLuint divisor;
} Aim;

/* A context's arrays, as the driver last described them. Start from {0}. */
typedef struct Arrays {
    bool surveyed;
    bool listed; /* glEnable was used on an array, so a display list may change them too */
    uint8_t last_unit, last_attribute; /* no later one was ever enabled */
    uint64_t client;                   /* a bit for each slot that is enabled and has no buffer */
    uint64_t disabled;                 /* by the player, for one draw */
    Aim aims[ARRAY_SLOTS];
} Arrays;

void arrays_take_data(Player *player, const ClientArrayFact *fact);

/* Before a call that may change the arrays, and before glEnable. */
void arrays_note_change(Arrays *arrays, const Call *call);
void arrays_note_enable(Arrays *arrays, GLenum capability);

/* Before glBegin, after which glArrayElement may come and the arrays cannot be set. */
void arrays_prepare_for_elements(Player *player);

/* False when the draw cannot be played. arrays_end_draw must follow in either case. */
bool arrays_begin_draw(Player *player, const Call *call, Value *args);
void arrays_end_draw(Player *player);

void arrays_free(Player *player);
