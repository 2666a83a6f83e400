/* An X window that shows pictures. Xlib is loaded at run time. The caller closes what it opens. */
#pragma once

#include "tools/replay/pictures/picture.h"

typedef struct Viewer Viewer;

/* The window appears with the first picture. On failure returns null, and `error` gets the cause. */
Viewer *viewer_open(const char *title, Text *error);
void viewer_close(Viewer *viewer);

/* Resizes the window to fit. False once the user has closed it or pressed Escape. */
bool viewer_show(Viewer *viewer, const Picture *picture);
