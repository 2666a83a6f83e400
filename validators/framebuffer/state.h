/* Framebuffer objects, renderbuffers and what is known of a window's content. The context owns the bindings,
 * and all that these functions return is borrowed. */
#pragma once

#include "api/facts.h"
#include "validators/object.h"
#include "validators/texture/state.h"

/* Indices of Framebuffer.attachments. The colour ones come first. */
enum { MAX_COLOR_ATTACHMENTS = 16, SLOT_DEPTH = MAX_COLOR_ATTACHMENTS, SLOT_STENCIL, SLOT_COUNT };

typedef struct Renderbuffer {
    Object object;
    bool opaque; /* its storage came from outside GL, such as an EGLImage, and is not known */
    Image image;
} Renderbuffer;

/* At most one of the two objects is there, and the attachment holds it. */
typedef struct Attachment {
    Texture *texture;
    Renderbuffer *renderbuffer;
    int32_t face, level;
    int32_t layer;   /* in a 3D or array texture */
    bool layered;    /* all layers or faces at once */
    bool elaborate;  /* it has views or implicit samples, which only the driver judges */
    GLenum point;    /* as the program named it, which may be GL_DEPTH_STENCIL_ATTACHMENT */
    uint64_t set_at; /* a call's number */
} Attachment;

/* The values of glFramebufferParameteri, which count when nothing is attached. */
typedef struct FramebufferDefaults {
    int32_t width, height, samples;
} FramebufferDefaults;

typedef struct Verdicts Verdicts;

/* Name 0 is the context's own, and stands for its surfaces: it has no attachments. */
typedef struct Framebuffer {
    Object object;
    Attachment attachments[SLOT_COUNT];
    uint32_t attached; /* a bit for each slot in use */
    GLenum read_buffer, draw_buffers[MAX_COLOR_ATTACHMENTS];
    uint64_t read_buffer_at, draw_buffers_at; /* the calls that set them, or 0 */
    FramebufferDefaults defaults;
    bool opaque;        /* a call that glvet does not follow has changed it */
    uint64_t revision;  /* grows with each change to the above */
    Verdicts *verdicts; /* see completeness.h */
} Framebuffer;

typedef struct SurfaceContent {
    uint64_t swapped_at; /* the swap after which nothing has been drawn, or 0 */
} SurfaceContent;

typedef struct FramebufferState {
    Framebuffer *draw, *read; /* never null */
    Framebuffer *window;      /* framebuffer 0 */
    Renderbuffer *renderbuffer;
    uint64_t draw_bound_at, read_bound_at;

    /* Grows when `draw` is bound, or its attachments or draw buffers change in this context. Together with
     * ShareGroup.epoch it tells whether a verdict about the images that a draw writes still holds. */
    uint64_t changes;
} FramebufferState;

/* The slots that a draw writes or tests against: those that the draw buffers name, and depth and stencil. */
uint32_t framebuffer_drawn_slots(const Framebuffer *framebuffer);

/* GL_COLOR_ATTACHMENT0 and so on. */
GLenum slot_point(int slot);

/* Never null: an undefined image when nothing is attached. */
const Image *attachment_image(const Attachment *attachment);

typedef struct Extent {
    int64_t width, height;
} Extent;

/* The size of the read or draw framebuffer, which is that of its smallest image. False when it is unknown. */
bool read_framebuffer_size(const Context *context, Extent *size);
bool draw_framebuffer_size(const Context *context, Extent *size);
