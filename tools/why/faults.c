#include "tools/why/faults.h"

const char *cause_name(Cause cause)
{
    static const char *const names[CAUSE_COUNT] = {
        [CAUSE_REFUSED] = "refused",
        [CAUSE_EMPTY] = "empty",
        [CAUSE_DISCARDED] = "discarded",
        [CAUSE_DEGENERATE] = "degenerate",
        [CAUSE_CLIPPED] = "clipped",
        [CAUSE_VIEWPORT] = "viewport",
        [CAUSE_CULLED] = "culled",
        [CAUSE_SCISSOR] = "scissor",
        [CAUSE_FRAGMENT_DISCARD] = "fragment-discard",
        [CAUSE_STENCIL] = "stencil",
        [CAUSE_DEPTH] = "depth",
        [CAUSE_MASKED] = "masked",
        [CAUSE_BLEND] = "blend",
        [CAUSE_SAME_COLOR] = "same-color",
        [CAUSE_OVERWRITTEN] = "overwritten",
        [CAUSE_NOT_SHOWN] = "not-shown",
        [CAUSE_UNKNOWN] = "unknown",
        [CAUSE_VISIBLE] = "visible",
    };
    return names[cause];
}

enum { OF_DRAW, OF_PRIMITIVES };

/* GL 4.6 compatibility §10.9, chapters 13 to 15, and §17.3. */
// clang-format off
static const FaultInfo infos[FAULT_COUNT] = {
    [FAULT_ERROR] = {CAUSE_REFUSED, 0, OF_DRAW, "the driver refused it", NULL,
        "mend the error, which `glvet check` explains"},
    [FAULT_CONDITION] = {CAUSE_EMPTY, 0, OF_DRAW, "conditional rendering skipped it", NULL,
        "find out why the draws of that query come to nothing"},
    [FAULT_NO_PRIMITIVE] = {CAUSE_EMPTY, 0, OF_DRAW, "it has no whole primitive", NULL,
        "check the numbers of vertices and instances: a count is of vertices, not of triangles"},
    [FAULT_RASTERIZER_DISCARD] = {CAUSE_DISCARDED, GL_RASTERIZER_DISCARD, OF_PRIMITIVES,
        "discarded before rasterization", "without GL_RASTERIZER_DISCARD",
        "call glDisable(GL_RASTERIZER_DISCARD) when transform feedback is done"},
    [FAULT_RENDER_MODE] = {CAUSE_DISCARDED, 0, OF_PRIMITIVES, "used for selection or feedback alone", NULL,
        "return to glRenderMode(GL_RENDER)", {GL_RENDER_MODE}},
    [FAULT_NOT_NUMBERS] = {CAUSE_DEGENERATE, 0, OF_PRIMITIVES, "at positions that are not numbers", NULL,
        "look for a division by zero, such as a near plane equal to the far one, or a zero vector made unit length"},
    [FAULT_NO_AREA] = {CAUSE_DEGENERATE, 0, OF_PRIMITIVES, "without area", NULL,
        "check that the matrices are set and scale by no zero, and that the positions' array is enabled and filled"},
    [FAULT_TOO_SMALL] = {CAUSE_DEGENERATE, 0, OF_PRIMITIVES, "too small or too thin to cover a pixel", NULL,
        "check the scale of the positions, the matrices and the viewport", {GL_VIEWPORT}},
    [FAULT_OUTSIDE] = {CAUSE_CLIPPED, 0, OF_PRIMITIVES, "outside the view volume", NULL,
        "check the matrices and their order; the camera looks along -z, and sees only between near and far"},
    [FAULT_RASTER_POSITION] = {CAUSE_CLIPPED, 0, OF_DRAW, "the raster position is outside the view volume", NULL,
        "set it in window coordinates with glWindowPos", {GL_CURRENT_RASTER_POSITION}},
    [FAULT_CLIP_PLANE] = {CAUSE_CLIPPED, GL_CLIP_DISTANCE0, OF_PRIMITIVES, "cut off by a clip plane",
        "without the clip plane", "disable the plane, or reverse it: what is kept has a positive distance"},
    [FAULT_VIEWPORT] = {CAUSE_VIEWPORT, 0, OF_DRAW, "the viewport leaves nothing of it in the framebuffer",
        "with the whole framebuffer as the viewport",
        "call glViewport with the size of the framebuffer, each time that another is bound", {GL_VIEWPORT}},
    [FAULT_CULLING] = {CAUSE_CULLED, GL_CULL_FACE, OF_PRIMITIVES, "culled", "without culling",
        "cull one face only, with glCullFace(GL_BACK)", {GL_CULL_FACE_MODE, GL_FRONT_FACE}},
    [FAULT_SCISSOR] = {CAUSE_SCISSOR, GL_SCISSOR_TEST, OF_DRAW, "every fragment failed the scissor test",
        "without the scissor test",
        "disable GL_SCISSOR_TEST, or move the box; glScissor counts from the bottom left corner", {GL_SCISSOR_BOX}},
    [FAULT_POLYGON_STIPPLE] = {CAUSE_FRAGMENT_DISCARD, GL_POLYGON_STIPPLE, OF_DRAW,
        "the polygon stipple discarded every fragment", "without the stipple",
        "disable GL_POLYGON_STIPPLE, or set some bits of its pattern", {GL_POLYGON_STIPPLE_BIT}},
    [FAULT_LINE_STIPPLE] = {CAUSE_FRAGMENT_DISCARD, GL_LINE_STIPPLE, OF_DRAW,
        "the line stipple discarded every fragment", "without the stipple",
        "disable GL_LINE_STIPPLE, or set some bits of its pattern", {GL_LINE_STIPPLE_PATTERN}},
    [FAULT_SHADER] = {CAUSE_FRAGMENT_DISCARD, 0, OF_DRAW, "the fragment shader discarded every fragment", NULL,
        "check the uniforms and the textures on which its `discard` depends", {GL_CURRENT_PROGRAM}},
    [FAULT_ASSEMBLY_PROGRAM] = {CAUSE_FRAGMENT_DISCARD, GL_FRAGMENT_PROGRAM_ARB, OF_DRAW,
        "the fragment program discarded every fragment", NULL,
        "check the parameters and the textures on which its KIL and its alpha depend"},
    [FAULT_ALPHA_TO_COVERAGE] = {CAUSE_FRAGMENT_DISCARD, GL_SAMPLE_ALPHA_TO_COVERAGE, OF_DRAW,
        "alpha to coverage discarded every sample", "without alpha to coverage",
        "give the fragments an alpha above 0, or disable GL_SAMPLE_ALPHA_TO_COVERAGE"},
    [FAULT_SAMPLE_COVERAGE] = {CAUSE_FRAGMENT_DISCARD, GL_SAMPLE_COVERAGE, OF_DRAW,
        "the sample coverage discarded every sample", "without the sample coverage",
        "disable GL_SAMPLE_COVERAGE", {GL_SAMPLE_COVERAGE_VALUE, GL_SAMPLE_COVERAGE_INVERT}},
    [FAULT_SAMPLE_MASK] = {CAUSE_FRAGMENT_DISCARD, GL_SAMPLE_MASK, OF_DRAW, "the sample mask discarded every sample",
        "without the sample mask", "disable GL_SAMPLE_MASK", {GL_SAMPLE_MASK_VALUE}},
    [FAULT_ALPHA_TEST] = {CAUSE_FRAGMENT_DISCARD, GL_ALPHA_TEST, OF_DRAW, "every fragment failed the alpha test",
        "without the alpha test", "check the alpha of the colour and the texture against glAlphaFunc",
        {GL_ALPHA_TEST_FUNC, GL_ALPHA_TEST_REF}},
    [FAULT_STENCIL] = {CAUSE_STENCIL, GL_STENCIL_TEST, OF_DRAW, "every fragment failed the stencil test",
        "without the stencil test", "check glStencilFunc against what was cleared or drawn into the stencil buffer",
        {GL_STENCIL_FUNC, GL_STENCIL_REF, GL_STENCIL_VALUE_MASK, GL_STENCIL_CLEAR_VALUE}},
    [FAULT_DEPTH_BOUNDS] = {CAUSE_DEPTH, GL_DEPTH_BOUNDS_TEST_EXT, OF_DRAW,
        "every fragment failed the depth bounds test", "without the depth bounds test", "widen glDepthBoundsEXT"},
    [FAULT_DEPTH] = {CAUSE_DEPTH, GL_DEPTH_TEST, OF_DRAW, "every fragment failed the depth test",
        "without the depth test",
        "unless it is meant to be hidden, check glDepthFunc and glClearDepth; a second pass needs GL_LEQUAL",
        {GL_DEPTH_FUNC, GL_DEPTH_CLEAR_VALUE, GL_DEPTH_RANGE}},
    [FAULT_DRAW_BUFFERS] = {CAUSE_MASKED, 0, OF_DRAW, "no draw buffer takes its colour", NULL,
        "unless it is meant for depth or stencil alone, name a colour buffer with glDrawBuffers"},
    [FAULT_COLOR_MASK] = {CAUSE_MASKED, 0, OF_DRAW, "the colour mask let nothing of it through",
        "without the mask", "call glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE) after a pass for depth or stencil",
        {GL_COLOR_WRITEMASK}},
    [FAULT_BLENDING] = {CAUSE_BLEND, GL_BLEND, OF_DRAW, "blending left every pixel as it was", "without blending",
        "check the fragments' alpha against glBlendFunc, or disable GL_BLEND",
        {GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB, GL_BLEND_EQUATION_RGB, GL_BLEND_COLOR}},
    [FAULT_LOGIC_OP] = {CAUSE_BLEND, GL_COLOR_LOGIC_OP, OF_DRAW, "the logical operation left every pixel as it was",
        "without the operation", "disable GL_COLOR_LOGIC_OP", {GL_LOGIC_OP_MODE}},
    [FAULT_SAME_COLOR] = {CAUSE_SAME_COLOR, 0, OF_DRAW, "its fragments have the colour that was there", NULL,
        "clear to another colour to see it; then check its colour, textures and lighting"},
};
// clang-format on

FaultInfo fault_info(Fault fault)
{
    unsigned plane = fault - FAULT_CLIP_PLANE;
    if (plane >= CLIP_PLANE_COUNT)
        return infos[fault];
    FaultInfo info = infos[FAULT_CLIP_PLANE];
    info.capability += plane;
    return info;
}
