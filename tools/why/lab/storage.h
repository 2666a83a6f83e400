/* Framebuffer objects of the lab's own, made like the one that is being drawn to. They last as long as their
 * context. Start from {0}. */
#pragma once

#include "tools/why/canvas.h"
#include "tools/why/lab/undo.h"

/* All that a copy must have in common with its original. It has no padding, so it can be compared. */
typedef struct Layout {
    int32_t width, height, samples;
    uint32_t is_flipped;              /* its rows are stored from the top, as a window's are */
    GLenum colors[MAX_CANVAS_COLORS]; /* the format for each draw buffer, or 0 */
    GLenum depth_stencil;
} Layout;

/* Of the framebuffer that is bound for drawing, which `canvas` describes. */
Layout layout_of(const Target *target, const Canvas *canvas);

typedef struct Storage {
    Layout layout;
    GLuint framebuffer, colors[MAX_CANVAS_COLORS], depth_stencil;
} Storage;

/* False when the driver cannot make it. */
bool storage_fit(Storage *storage, PlayedContext *context, const Layout *layout);

enum { EVERY_COLOR = -1 };

/* For a storage that is bound for drawing: one draw buffer alone, or every one. */
void storage_choose_colors(const Storage *storage, int index);

static inline GLenum draw_binding_point(const Target *target)
{
    return is_modern(target) ? GL_DRAW_FRAMEBUFFER : GL_FRAMEBUFFER;
}
