/* The contents that a call reads and writes, in one shape for draws and for all other calls. All is borrowed.
 */
#pragma once

#include "validators/program/uses.h"

/* Of a buffer, `span` is bytes. Of a texture, it is levels. */
typedef struct Portion {
    Span span, layers;
} Portion;

#define WHOLE_PORTION ((Portion){WHOLE_SPAN, WHOLE_SPAN})

typedef struct Touch {
    Object *object; /* a buffer, a renderbuffer, a program, or a texture that has images of its own */
    Portion portion;
    Access access;
    /* Each of these orders it after what a shader wrote, and the lowest is the one to name. With none, it
     * takes no account of what was there. */
    GLbitfield barriers;
    bool is_open_ended; /* only the start of the span is known */
    int64_t grain;      /* it reads at least one of any so many bytes in a row of the span; or 0 */
    const DrawUse *use; /* or null, */
    GLenum point;       /* and then the binding or attachment through which it goes, or 0 */
    bool is_patch;      /* it writes less than the whole of a texture's level */
} Touch;

#define VIA_BUFFERS (VIA_COMMANDS | VIA_INDICES | VIA_ATTRIBUTE | VIA_BLOCKS)
#define VIA_STORES (VIA_STORAGE_BLOCK | VIA_COUNTER | VIA_IMAGE)

typedef void TouchVisitor(Check *check, const Touch *touch);

static inline Buffer *touched_buffer(const Touch *touch)
{
    return touch->object->kind == OBJECT_BUFFER ? (Buffer *)touch->object : NULL;
}

static inline bool portions_overlap(Portion a, Portion b)
{
    return spans_overlap(a.span, b.span) && spans_overlap(a.layers, b.layers);
}

/* As much of its portion as the touch is sure of. */
static inline Portion known_portion(const Touch *touch)
{
    Portion portion = touch->portion;
    if (touch->is_open_ended)
        portion.span.size = 1;
    return portion;
}

/* touches.c. Each gives the touch its object, cuts it to that, and visits it unless nothing is left. */

void touch_buffer(Check *check, Buffer *buffer, Span span, Touch touch, TouchVisitor *visit);
void touch_texture(Check *check, Texture *texture, Portion portion, Touch touch, TouchVisitor *visit);
void touch_attachments(Check *check, const Framebuffer *framebuffer, uint32_t slots, Access access,
                       TouchVisitor *visit);

/* For messages: "the draw reads buffer 1 through attribute 0". The caller frees it. */
Text touch_text(const Check *check, const Touch *touch);

/* draw_touches.c */

void touch_use(Check *check, const DrawUse *use, TouchVisitor *visit);

/* What a draw writes other than through its shaders: attachments and the buffers of transform feedback. */
void touch_draw_outputs(Check *check, TouchVisitor *visit);

/* The textures of the fixed pipeline. */
void touch_enabled_textures(Check *check, TouchVisitor *visit);

/* transfer_touches.c: uploads, copies, clears, blits, read-backs and mappings. */

bool function_transfers(FunctionId function);
void touch_transfer(Check *check, TouchVisitor *visit);
