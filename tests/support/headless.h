/* A GL context on the real driver with no display, for test programs. It ends the program when it fails. */
#pragma once

#include <EGL/egl.h>
#include <stdbool.h>

typedef struct HeadlessOptions {
    bool es, core;
    int major, minor;  /* 0 for the driver's choice */
    int width, height; /* 0 for 256 */
    /* More attributes for eglChooseConfig, ending in EGL_NONE. Null asks for RGBA8 with depth and stencil. */
    const EGLint *config;
    EGLContext share;
    bool srgb; /* if the driver can: Mesa 25.0 has no sRGB pbuffer without a display */
} HeadlessOptions;

typedef struct Headless {
    EGLDisplay display;
    EGLConfig config;
    EGLSurface surface; /* a pbuffer */
    EGLContext context;
} Headless;

/* Leaves the new context current. */
Headless headless_start(HeadlessOptions options);
void headless_stop(const Headless *headless);

/* Mesa can be built without OpenGL ES 1, as it is in Debian 13. */
bool headless_has_es1(void);
