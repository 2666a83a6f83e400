/* What a context has made and built in its recent frames. */
#pragma once

#include "api/objects.h"
#include "validators/growth.h"
#include "validators/habit.h"

/* The objects of one kind that one call site has made during a growth, and that are old enough to judge. */
typedef struct Maker {
    uint32_t site;
    uint32_t abandoned, in_use;
    GLuint oldest; /* of the abandoned */
} Maker;

enum { MAX_MAKERS = 8, REMEMBERED_BUILDS = 256 };

typedef struct Census {
    Growth growth;
    uint64_t review_frame; /* the next in which to go through the objects */
    Maker makers[MAX_MAKERS];
} Census;

/* A compile or a link, and the run of close frames that have had it. */
typedef struct Rebuild {
    uint64_t key;
    uint64_t first_at; /* a call's number */
    Habit habit;
} Rebuild;

typedef struct WasteState {
    Census censuses[OBJECT_KIND_COUNT];
    uint64_t watches_until; /* the frame up to which draws mark the objects that they use */
    bool leaks_holders;     /* such as vertex arrays, which keep other objects alive */
    Rebuild builds[REMEMBERED_BUILDS];
    uint64_t new_source_at; /* the last compile of a source that was not among those */
} WasteState;
