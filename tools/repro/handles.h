/* Findings about the displays, contexts and surfaces of EGL and GLX. Their reproducers are not slices: they
 * make new handles, and do to each what had been done to the program's. */
#pragma once

#include "tools/repro/tracking/tracker.h"
#include "validators/winsys/handles.h"

typedef enum HandleRole { ROLE_CONTEXT, ROLE_DRAW, ROLE_READ, HANDLE_ROLE_COUNT } HandleRole;

/* A call's handles as they were just before it. One that is not known has only its value. */
typedef struct CallHandles {
    FunctionId function;
    int64_t thread;
    Handle display, of_role[HANDLE_ROLE_COUNT];
} CallHandles;

CallHandles call_handles(const ValidatorThread *thread, const Call *call);

/* Whether the chosen call has such a finding. */
bool misuses_handles(const Tracker *tracker);
