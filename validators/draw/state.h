/* The state, programs aside, that decides what a draw samples and writes. */
#pragma once

#include "validators/object.h"

/* The capabilities of glEnable that rules for draws depend on. */
typedef enum Switch {
    SWITCH_DEPTH_TEST = 1 << 0,
    SWITCH_RASTERIZER_DISCARD = 1 << 1,
    SWITCH_VERTEX_ASSEMBLY = 1 << 2,
    SWITCH_FRAGMENT_ASSEMBLY = 1 << 3,
    SWITCH_FRAGMENT_SHADER_ATI = 1 << 4,
    SWITCH_TEXTURE_SHADER_NV = 1 << 5,
    SWITCH_LIGHTING = 1 << 6,
    /* Each of these takes the place of the fixed pipeline's texturing, in a way that glvet does not follow.
     */
    SWITCHES_FRAGMENT = SWITCH_FRAGMENT_ASSEMBLY | SWITCH_FRAGMENT_SHADER_ATI | SWITCH_TEXTURE_SHADER_NV,
} Switch;

enum { FRONT_FACES = 1, BACK_FACES = 2, BOTH_FACES = 3 };

typedef struct DrawSwitches {
    unsigned enabled;       /* Switch bits */
    uint32_t colors_masked; /* a bit for each draw buffer of which no channel is written */
    bool depth_masked;

    /* Whether the outcome of each operation depends on what is in the framebuffer. */
    bool depth_is_ignored;
    unsigned stencil_compared; /* for which faces */
    uint32_t blends_reading;   /* a bit for each draw buffer whose factors take in its colour, */
    uint32_t blends_keeping;   /* and do so even for an opaque fragment */
} DrawSwitches;

enum { ASSEMBLY_STAGE_COUNT = 2 };

typedef struct AssemblyBinding {
    GLuint name;
    uint64_t bound_at;
    bool default_has_text; /* program 0 */
} AssemblyBinding;

typedef struct DrawState {
    AssemblyBinding assembly[ASSEMBLY_STAGE_COUNT];
    DrawSwitches switches;
    bool uses_barriers;       /* it has called glTextureBarrier, and so reads what it writes on purpose */
    bool watches_coordinates; /* glTexCoord* has been woken */
} DrawState;
