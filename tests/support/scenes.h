/* For a test program whose one argument names what it does. */
#pragma once

#include <stdbool.h>
#include <string.h>

typedef struct Scene {
    const char *name;
    void (*play)(void);
} Scene;

// clang-format off
#define SCENE(name) {#name, name}
// clang-format on

/* The table ends with a row of zeros. Returns whether it has the scene. */
static inline bool play_scene(const Scene *scenes, const char *name)
{
    while (scenes->name && strcmp(name, scenes->name) != 0)
        scenes++;
    if (scenes->name)
        scenes->play();
    return scenes->name;
}
