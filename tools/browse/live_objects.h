/* The objects that a trace has made and not deleted, and the memory of its textures. */
#pragma once

#include "validators/validator.h"

typedef struct LiveObjects LiveObjects;

LiveObjects *live_objects_create(void);
void live_objects_destroy(LiveObjects *objects);

/* For each call, with the context that is current, or null. */
void live_objects_call(LiveObjects *objects, const Context *context, const Call *call);

enum { SHOWN_SURVIVORS = 8 };

typedef struct Survivors {
    uint64_t made, left;
    size_t shown; /* the oldest of those left */
    uint64_t names[SHOWN_SURVIVORS], made_at[SHOWN_SURVIVORS];
} Survivors;

Survivors live_objects_survivors(const LiveObjects *objects, ObjectKind kind);

/* The bytes of all texture images now, at their formats' usual sizes. */
int64_t texture_memory(const Validator *validator);
