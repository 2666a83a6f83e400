/* The shadow of one GL context. Each folder of rules owns its member, and Family.create sets it up. */
#pragma once

#include "api/hash.h"
#include "validators/buffer/state.h"
#include "validators/compute/state.h"
#include "validators/contents/state.h"
#include "validators/core/state.h"
#include "validators/debug/state.h"
#include "validators/draw/state.h"
#include "validators/fixed/state.h"
#include "validators/framebuffer/state.h"
#include "validators/futile/state.h"
#include "validators/mismatch/state.h"
#include "validators/ordering/state.h"
#include "validators/pixel/state.h"
#include "validators/program/state.h"
#include "validators/query/state.h"
#include "validators/settings/state.h"
#include "validators/shader/state.h"
#include "validators/texture/state.h"
#include "validators/transform_feedback/state.h"
#include "validators/validator.h"
#include "validators/vertex_array/state.h"
#include "validators/waste/state.h"
#include "validators/webgl/state.h"

/* A window, pixmap or pbuffer. The validator owns it. */
typedef struct Surface {
    SurfaceFact fact;
    SurfaceContent content;
    UT_hash_handle hh;
} Surface;

typedef struct ShareGroup {
    int64_t id;
    int contexts;
    uint64_t epoch; /* add one when a shared object changes in a way that a cached verdict depends on */
    uint64_t
        changes; /* counts what may have changed the state of one of its contexts: see state_is_unchanged */
    bool has_foreign_textures; /* some names are those of textures whose target glvet does not know */
    bool has_unseen_writes;    /* a call may have written images that glvet cannot name */
    bool read_generic_image;   /* the program has read an image whose compressed format the driver chose */
    NameTable names[OBJECT_KIND_COUNT];
    BufferRanges exposed_buffers; /* see visit_shader_buffers */
    Reprieve reprieve;
    UT_hash_handle hh;
} ShareGroup;

struct Context {
    int64_t id;
    Target live;
    bool forward_compatible, no_error, robust;
    int32_t limits[LIMIT_COUNT];
    ShareGroup *shared;
    NameTable names[OBJECT_KIND_COUNT];   /* of the kinds that contexts do not share */
    Surface *draw_surface, *read_surface; /* or null */
    Annex *annex;                         /* likewise */

    CoreState core;
    TextureState texture;
    FramebufferState framebuffer;
    PixelState pixel;
    BufferState buffer;
    ArrayState arrays;
    ProgramState programs;
    DrawState draw;
    FeedbackState feedback;
    BlendState blending;
    FixedState fixed;
    QueryState queries;
    ComputeState compute;
    DebugState debug;
    WebglState webgl;
    WasteState waste;
    ContentsState contents;
    OrderingState ordering;
    FutileState futile;
    MismatchState mismatch;
    ShaderState shader;
    UT_hash_handle hh;
};
