/* The pixels that a call writes, gives up or reads, in a texture, a renderbuffer or a surface alike. */
#pragma once

#include "validators/check.h"

/* Of `texture`, `renderbuffer` and `surface` it borrows one, or none for pixels that are not followed. */
typedef struct Part {
    Texture *texture;
    Renderbuffer *renderbuffer;
    Surface *surface;
    int level;
    Aspect aspect;
    int64_t first_layer, layers; /* faces count as layers; 0 layers stands for all */
    Area area;
} Part;

#define EVERYWHERE ((Area){INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX})

/* A size may be negative. */
Area area_at(int64_t x, int64_t y, int64_t width, int64_t height);
Area area_within(Area area, Area bounds);

static inline Part whole_level(Texture *texture, int level)
{
    return (Part){.texture = texture, .level = level, .area = EVERYWHERE};
}

/* Null when the part is not followed, or is of a texture that never had undefined pixels. */
Content *part_content(const Part *part);

/* Whether any pixel of the part's image may be undefined. */
static inline bool content_is_wanting(const Content *content)
{
    return content && (content->blank_layers || content->is_partial);
}

typedef enum Definedness { PART_DEFINED, PART_PARTLY_DEFINED, PART_UNDEFINED } Definedness;

Definedness part_definedness(const Part *part);

void part_write(const Part *part);

/* Takes effect only where that leaves a layer with no defined pixel. */
void part_lose(const Part *part, Loss loss, uint64_t call);

/* For messages, to be used in place: level 0 of texture 4; the back buffer. */
ObjectText part_text(const Part *part);

/* Whether this is the last of the call's checks, after which a `check` may write parts. That spares each draw
 * a second visit after the driver: a draw that then fails has a finding of its own. */
bool is_last_check(const Check *check);
