/* Framebuffer objects, renderbuffers and what is known of a window's content. The context owns the bindings,
 * and all that these functions return is borrowed. */
#pragma once

#include "api/facts.h"
#include "validators/habit.h"
#include "validators/object.h"
#include "validators/texture/state.h"

/* Indices of Framebuffer.attachments. The colour ones come first. */
enum { MAX_COLOR_ATTACHMENTS = 16, SLOT_DEPTH = MAX_COLOR_ATTACHMENTS, SLOT_STENCIL, SLOT_COUNT };

typedef struct Renderbuffer {
    Object object;
    bool opaque;           /* its storage came from outside GL, such as an EGLImage, and is not known */
    bool implicit_samples; /* EXT_multisampled_render_to_texture: it is resolved whenever it is read */
    bool is_exposed;       /* it can be written unseen, through another API */
    Image image;
    ImageContent content;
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

/* Why a framebuffer is incomplete. GL 4.6 compatibility §9.4. */
typedef enum DefectKind {
    DEFECT_NONE,
    DEFECT_NO_IMAGE,
    DEFECT_EMPTY_IMAGE,
    DEFECT_LAYER,
    DEFECT_LEVEL,
    DEFECT_MIPMAPS,
    DEFECT_CUBE,
    DEFECT_FORMAT,
    DEFECT_NO_ATTACHMENT,
    DEFECT_DRAW_BUFFER,
    DEFECT_READ_BUFFER,
    /* These are between two attachments. */
    DEFECT_SIZES,
    DEFECT_COLOR_FORMATS,
    DEFECT_SAMPLES,
    DEFECT_SAMPLE_LOCATIONS,
    DEFECT_LAYERING,
    DEFECT_SEPARATE_STENCIL,
    DEFECT_SAME_IMAGE,
    /* Only the driver can tell. */
    DEFECT_DRIVER,
} DefectKind;

typedef struct Defect {
    DefectKind kind;
    uint8_t slot, other_slot;
} Defect;

typedef struct Verdict {
    const Target *target;
    Defect defect;
} Verdict;

/* What completeness.c has worked out or been told, which holds while the framebuffer's images stay. */
typedef struct Verdicts {
    uint64_t revision, epoch, fingerprint;
    bool asked[2];          /* for drawing and for reading */
    FramebufferFact driver; /* its status is 0 when the driver has not spoken */
    size_t count;
    Verdict by_target[MAX_TARGETS + 1];
} Verdicts;

/* Name 0 is the context's own, and stands for its surfaces: it has no attachments. */
typedef struct Framebuffer {
    Object object;
    Attachment attachments[SLOT_COUNT];
    uint32_t attached; /* a bit for each slot in use */
    GLenum read_buffer, draw_buffers[MAX_COLOR_ATTACHMENTS];
    uint64_t read_buffer_at, draw_buffers_at; /* the calls that set them, or 0 */
    FramebufferDefaults defaults;
    bool opaque;       /* a call that glvet does not follow has changed it */
    uint64_t revision; /* grows with each change to the above */
    Verdicts verdicts;
} Framebuffer;

typedef struct SurfaceContent {
    Content buffers[ASPECT_COUNT];  /* the colour is the back buffer's, if there are two */
    bool is_met;                    /* a context has drawn to it, or could have */
    Habit blank_swaps;              /* that show a buffer with nothing drawn */
    uint64_t size_confirmed_before; /* the first frame in which a read must ask for the size again */
} SurfaceContent;

typedef struct FramebufferState {
    Framebuffer *draw, *read; /* never null */
    Framebuffer *window;      /* framebuffer 0 */
    Renderbuffer *renderbuffer;
    uint64_t draw_bound_at, read_bound_at;
    bool named_any;    /* a framebuffer has been generated or bound, */
    bool shares_names; /* first through EXT_framebuffer_object, whose framebuffers contexts share */

    /* Grows when `draw` is bound, or its attachments or draw buffers change in this context. Together with
     * ShareGroup.epoch it tells whether a verdict about the images that a draw writes still holds. */
    uint64_t changes;
} FramebufferState;

/* The slots that a draw writes or tests against: those that the draw buffers name, and depth and stencil. */
uint32_t framebuffer_drawn_slots(const Framebuffer *framebuffer);

/* GL_COLOR_ATTACHMENT0 and so on. */
GLenum slot_point(int slot);

/* Takes the lowest slot out of a set that is not empty. */
static inline int take_slot(uint32_t *slots)
{
    int slot = __builtin_ctz(*slots);
    *slots &= *slots - 1;
    return slot;
}

/* Never null: an undefined image when nothing is attached. */
const Image *attachment_image(const Attachment *attachment);

/* Whether the attached image is beyond what glvet follows. */
bool attachment_is_opaque(const Attachment *attachment);

/* Whether two attachments that are in use select the same image. */
bool same_attached_image(const Attachment *a, const Attachment *b);

/* The texture or renderbuffer, or null. */
const void *attached_object(const Attachment *attachment);

/* The caller holds the framebuffer 0 that the first makes; the name holds what the second makes. */
Framebuffer *window_framebuffer_create(void);
Framebuffer *framebuffer_create(Check *check, GLuint name);

/* Call it after writing to a member of a framebuffer, so that cached verdicts are dropped. */
void framebuffer_changed(Check *check, Framebuffer *framebuffer);

/* Holds the object of `attachment`, which may have none, in place of what the slot had. */
void framebuffer_attach(Check *check, Framebuffer *framebuffer, int slot, const Attachment *attachment);

typedef struct Extent {
    int64_t width, height;
} Extent;

/* The size of one attached image, without its border. */
Extent attachment_size(const Attachment *attachment);

/* A framebuffer has the size of its smallest image, or of its surface. False when that is unknown. */
bool framebuffer_size(const Framebuffer *framebuffer, const SurfaceFact *surface, Extent *size);
bool read_framebuffer_size(const Context *context, Extent *size);
bool draw_framebuffer_size(const Context *context, Extent *size);
