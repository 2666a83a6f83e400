/* The ways in which a draw can come to nothing, each with its cause and the state that governs it. All
 * static.
 */
#pragma once

#include "tools/why/why.h"

enum { CLIP_PLANE_COUNT = 8 };

/* In the order of the pipeline. */
typedef enum Fault {
    FAULT_ERROR,
    FAULT_CONDITION,
    FAULT_NO_PRIMITIVE,
    FAULT_RASTERIZER_DISCARD,
    FAULT_RENDER_MODE,
    FAULT_NOT_NUMBERS,
    FAULT_NO_AREA,
    FAULT_TOO_SMALL,
    FAULT_OUTSIDE,
    FAULT_RASTER_POSITION,
    FAULT_CLIP_PLANE,
    FAULT_VIEWPORT = FAULT_CLIP_PLANE + CLIP_PLANE_COUNT,
    FAULT_CULLING,
    FAULT_SCISSOR,
    FAULT_POLYGON_STIPPLE,
    FAULT_LINE_STIPPLE,
    FAULT_SHADER,
    FAULT_ASSEMBLY_PROGRAM,
    FAULT_ALPHA_TO_COVERAGE,
    FAULT_SAMPLE_COVERAGE,
    FAULT_SAMPLE_MASK,
    FAULT_ALPHA_TEST,
    FAULT_STENCIL,
    FAULT_DEPTH_BOUNDS,
    FAULT_DEPTH,
    FAULT_DRAW_BUFFERS,
    FAULT_COLOR_MASK,
    FAULT_BLENDING,
    FAULT_LOGIC_OP,
    FAULT_SAME_COLOR,
    FAULT_COUNT
} Fault;

typedef uint64_t Faults;

#define FAULT_BIT(fault) (UINT64_C(1) << (fault))

/* Those that come before `fault`. */
#define FAULTS_BEFORE(fault) (FAULT_BIT(fault) - 1)

typedef struct FaultInfo {
    Cause cause;
    GLenum capability;  /* that turns it on, or 0 */
    bool of_primitives; /* the phrase follows "all 12 triangles were" */
    const char *phrase;
    const char *without; /* completes "… it covers 40 pixels"; or null */
    const char *fix;
    GLenum settings[5]; /* that govern it, by glGet's names; ends with 0 */
} FaultInfo;

FaultInfo fault_info(Fault fault);

/* Takes the first out of a set that is not empty. */
static inline Fault take_fault(Faults *faults)
{
    Fault fault = __builtin_ctzll(*faults);
    *faults &= *faults - 1;
    return fault;
}
