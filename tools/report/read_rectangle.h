/* The calls that read a rectangle of the read buffer, in one shape. */
#pragma once

#include <cJSON.h>

#include "tools/replay/player.h"
#include "validators/validator.h"

typedef enum Destination { TO_NOTHING_SHOWN, TO_TEXTURE, TO_FRAMEBUFFER } Destination;

typedef struct Rectangle {
    int64_t x, y, width, height;
} Rectangle;

typedef struct Copy {
    uint64_t n;
    Rectangle source;
    GLuint read_framebuffer;
    Destination destination;
    TextureImage texture;
    Rectangle written; /* of the destination; empty when that is all of it, or is not known */
} Copy;

/* False for any other call, and for one that only goes into a display list. `context` may be null. */
bool copy_of_call(Context *context, const Call *call, Copy *copy);

/* The caller owns it. */
cJSON *copy_json(const Copy *copy);
