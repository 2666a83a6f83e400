/* The shim's own GLX and X11 queries. None of them can raise an X error in the program. They are made
 * without the lock. */
#pragma once

#include <stdbool.h>

#include "shim/queries/binding.h"

/* The xcb_connection_t under an Xlib display, or null. */
void *glx_connection(uintptr_t display);

/* The size of an X window or pixmap. False when it is gone. */
bool glx_drawable_size(uintptr_t display, uintptr_t drawable, int64_t *width, int64_t *height);

/* What is current on this thread. The context is 0 when nothing is. */
Binding glx_current(void);
