/* The images that calls draw into and read, as the validator's shadow of the context has them. */
#pragma once

#include "tools/why/coverage.h"
#include "validators/context.h"

/* One image of a surface, a renderbuffer or a texture. It has no padding, so it can be hashed. */
typedef struct ImageKey {
    uint64_t identity; /* a surface's id, or the call that made the object; 0 for no image */
    uint32_t kind;     /* an ObjectKind, which is OBJECT_NONE for a surface */
    GLuint name;
    int32_t level, layer; /* a surface's front buffer is its layer 1 */
} ImageKey;

static inline bool keys_share_object(ImageKey one, ImageKey other)
{
    return one.identity == other.identity && one.kind == other.kind && one.name == other.name;
}

/* Any image of a texture or a renderbuffer, which may be null. */
ImageKey key_of_object(const void *object, int level, int layer);

/* The image that a read or draw buffer names. `surface` is behind framebuffer 0, and may be null. */
ImageKey key_of_buffer(const Framebuffer *framebuffer, const Surface *surface, GLenum buffer);

/* Whether other objects may show a texture's pixels too, as a view or an EGL image does. */
static inline bool texture_has_aliases(const Texture *texture)
{
    return texture && (texture->is_view || texture->opaque);
}

/* Adds "the window" or `texture 3 "bloom"`. */
void describe_image(Text *text, const Context *context, ImageKey key);

enum { MAX_CANVAS_COLORS = 8 };

typedef struct CanvasColor {
    ImageKey key;
    int index;     /* of the draw buffer */
    GLenum buffer; /* its value */
} CanvasColor;

/* A framebuffer as a draw meets it. It borrows from the context. */
typedef struct Canvas {
    const Framebuffer *framebuffer;
    Rect bounds; /* empty when its size is unknown */
    CanvasColor colors[MAX_CANVAS_COLORS];
    int color_count;
    ImageKey depth, stencil;
    bool is_surface, is_layered, has_aliases;
} Canvas;

Canvas canvas_of(const Context *context, const Framebuffer *framebuffer);
