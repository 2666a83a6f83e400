/* EGL's syncs, images, surfaces and contexts, which belong to no context and so are counted for the process.
 */
#pragma once

#include "validators/check.h"
#include "validators/growth.h"

enum { EGL_KIND_COUNT = 4 };

typedef struct EglCounts {
    size_t live[EGL_KIND_COUNT];
    Growth growths[EGL_KIND_COUNT];
} EglCounts;

/* After a call of EGL's or GLX's. */
void count_egl_objects(Check *check, EglCounts *counts);
