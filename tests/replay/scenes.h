/* Small GLX programs that each lean on one thing that replay must get right. A scene draws, shows its picture
 * and returns; the process then stops itself, for its window to be compared with the replay. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>

enum { SCENE_SIZE = 96 };

typedef struct Stage {
    Display *display;
    GLXFBConfig config;
    Window window;
    GLXContext context;
} Stage;

typedef struct Scene {
    const char *name; /* null ends a list */
    void (*draw)(const Stage *stage);
    int attributes[5]; /* for glXChooseFBConfig */
} Scene;

extern const Scene data_scenes[], window_scenes[];

/* A smooth-shaded triangle with slanted edges, which `seed` moves and colours. */
void draw_triangle(int seed);
void swap(const Stage *stage);
