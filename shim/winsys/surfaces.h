/* The program's windows, pixmaps and pbuffers, and their sizes. This module owns the records, and frees one
 * when it is both destroyed and no longer current. Its caller holds the lock, out of which
 * these step to ask. */
#pragma once

#include "shim/winsys/contexts.h"

/* What the call that made a surface tells of it. */
typedef struct SurfaceOrigin {
    bool offscreen;
    uintptr_t x_drawable;  /* behind a GLX window or pixmap */
    int64_t width, height; /* of a GLX pbuffer */
} SurfaceOrigin;

void surfaces_create(WindowSystem system, uintptr_t display, uintptr_t handle, SurfaceOrigin origin);

/* See contexts_mark. */
void surfaces_destroy(WindowSystem system, uintptr_t handle, uint64_t made_before);
void surfaces_destroy_display(WindowSystem system, uintptr_t display, uint64_t made_before);

/* The program has asked for the back buffer's age, or has said whether a swap is to keep its content. */
void surfaces_set_preserved(WindowSystem system, uintptr_t handle, bool preserved);

/* Follows the binding of the thread's new context, if any. Returns the ids of the surfaces. */
CurrentFact surfaces_make_current(Thread *thread);

/* Announces a new size of the thread's surfaces. For a window, it costs a round trip to the server. */
void surfaces_measure(Thread *thread);

/* For a trace: measures before the calls at which a driver notices that a window has been resized. */
void surfaces_before_call(Thread *thread, const Call *call);

/* Whether a call that has returned was the last of a frame. */
bool surfaces_call_ends_frame(Thread *thread, const Call *call);

/* For contexts_record_inherited. Returns their ids. */
CurrentFact surfaces_record_inherited(Thread *thread);
