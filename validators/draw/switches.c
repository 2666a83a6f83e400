/* The enables and write masks that decide whether a draw reads an array or an image, or writes one. */
#include "validators/draw/lookup.h"

static unsigned switch_of(GLenum capability)
{
    switch (capability) {
    case GL_DEPTH_TEST:
        return SWITCH_DEPTH_TEST;
    case GL_LIGHTING:
        return SWITCH_LIGHTING;
    case GL_RASTERIZER_DISCARD:
        return SWITCH_RASTERIZER_DISCARD;
    case GL_VERTEX_PROGRAM_ARB:
        return SWITCH_VERTEX_ASSEMBLY;
    case GL_FRAGMENT_PROGRAM_ARB:
    case GL_FRAGMENT_PROGRAM_NV:
        return SWITCH_FRAGMENT_ASSEMBLY;
    case GL_FRAGMENT_SHADER_ATI:
        return SWITCH_FRAGMENT_SHADER_ATI;
    case GL_TEXTURE_SHADER_NV:
        return SWITCH_TEXTURE_SHADER_NV;
    default:
        return 0;
    }
}

static void apply_enable(Check *check)
{
    check->context->draw.switches.enabled |= switch_of(arg_uint(check, ARG_cap));
}

static void apply_disable(Check *check)
{
    check->context->draw.switches.enabled &= ~switch_of(arg_uint(check, ARG_cap));
}

static void apply_depth_mask(Check *check)
{
    check->context->draw.switches.depth_masked = !arg_uint(check, ARG_flag);
}

/* For the draw buffer that the argument names, or without it for all. */
static void set_buffers(const Check *check, ArgumentRole role, uint32_t *bits, bool value)
{
    GLuint index = arg_uint(check, role);
    uint32_t buffers = !has_arg(check, role) ? UINT32_MAX : index < 32 ? UINT32_C(1) << index : 0;
    *bits = value ? *bits | buffers : *bits & ~buffers;
}

static void apply_color_mask(Check *check)
{
    bool writes = arg_uint(check, ARG_red) || arg_uint(check, ARG_green) || arg_uint(check, ARG_blue) ||
                  arg_uint(check, ARG_alpha);
    set_buffers(check, ARG_index, &check->context->draw.switches.colors_masked, !writes);
}

static bool compares(GLenum function)
{
    return function != GL_ALWAYS && function != GL_NEVER;
}

static void apply_depth_function(Check *check)
{
    check->context->draw.switches.depth_is_ignored = !compares(arg_uint(check, ARG_func));
}

static void apply_stencil_function(Check *check)
{
    GLenum face = arg_uint(check, ARG_face);
    unsigned faces = face == GL_FRONT ? FRONT_FACES : face == GL_BACK ? BACK_FACES : BOTH_FACES;
    unsigned *compared = &check->context->draw.switches.stencil_compared;
    bool reads = has_arg(check, ARG_func) && compares(arg_uint(check, ARG_func)) && arg_uint(check, ARG_mask);
    *compared = reads ? *compared | faces : *compared & ~faces;
}

/* The colour's two factors come first, after the draw buffer if there is one. */
static void apply_blend_factors(Check *check)
{
    const Value *factors = check->call->args + has_arg(check, ARG_buf);
    GLenum source = (GLenum)factors[0].u;
    GLenum destination = (GLenum)factors[1].u;
    bool keeps = destination == GL_ONE || destination == GL_SRC_COLOR || source == GL_DST_COLOR ||
                 source == GL_ONE_MINUS_DST_COLOR;
    DrawSwitches *switches = &check->context->draw.switches;
    set_buffers(check, ARG_buf, &switches->blends_reading, keeps || destination != GL_ZERO);
    set_buffers(check, ARG_buf, &switches->blends_keeping, keeps);
}

static void apply_barrier(Check *check)
{
    check->context->draw.uses_barriers = true;
}

static void apply_push(Check *check)
{
    DrawSwitches *saved = attrib_save(check, ATTRIB_DRAW, sizeof *saved, NULL);
    if (saved)
        *saved = check->context->draw.switches;
}

/* GL 4.6 compatibility §21.6, and the attribute column of the state tables. */
static void apply_pop(Check *check)
{
    GLbitfield mask = 0;
    const DrawSwitches *saved = attrib_saved(check, ATTRIB_DRAW, &mask);
    DrawSwitches *switches = &check->context->draw.switches;
    if (!saved)
        return;
    unsigned restored = (mask & GL_ENABLE_BIT ? ~0U : 0) |
                        (mask & GL_DEPTH_BUFFER_BIT ? SWITCH_DEPTH_TEST : 0) |
                        (mask & GL_LIGHTING_BIT ? SWITCH_LIGHTING : 0);
    switches->enabled = (switches->enabled & ~restored) | (saved->enabled & restored);
    if (mask & GL_DEPTH_BUFFER_BIT) {
        switches->depth_masked = saved->depth_masked;
        switches->depth_is_ignored = saved->depth_is_ignored;
    }
    if (mask & GL_STENCIL_BUFFER_BIT)
        switches->stencil_compared = saved->stencil_compared;
    if (mask & GL_COLOR_BUFFER_BIT) {
        switches->colors_masked = saved->colors_masked;
        switches->blends_reading = saved->blends_reading;
        switches->blends_keeping = saved->blends_keeping;
    }
}

const Handler draw_switch_handlers[] = {
    {FOR(FN_glEnable), NULL, apply_enable},
    {FOR(FN_glDisable), NULL, apply_disable},
    {FOR(FN_glDepthMask), NULL, apply_depth_mask},
    {FOR(FN_glColorMask, FN_glColorMaski), NULL, apply_color_mask},
    {FOR(FN_glDepthFunc), NULL, apply_depth_function},
    {FOR(FN_glStencilFunc, FN_glStencilFuncSeparate, FN_glStencilFuncSeparateATI), NULL,
     apply_stencil_function},
    {FOR(FN_glBlendFunc, FN_glBlendFunci, FN_glBlendFuncSeparate, FN_glBlendFuncSeparatei,
         FN_glBlendFuncSeparateOES),
     NULL, apply_blend_factors},
    {FOR(FN_glTextureBarrier, FN_glTextureBarrierNV), NULL, apply_barrier},
    {FOR(FN_glPushAttrib), NULL, apply_push},
    {FOR(FN_glPopAttrib), NULL, apply_pop},
    {0},
};
