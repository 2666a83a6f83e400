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

static void apply_color_mask(Check *check)
{
    GLuint index = arg_uint(check, ARG_index);
    uint32_t buffers = !has_arg(check, ARG_index) ? UINT32_MAX : index < 32 ? UINT32_C(1) << index : 0;
    uint32_t *masked = &check->context->draw.switches.colors_masked;
    bool writes = arg_uint(check, ARG_red) || arg_uint(check, ARG_green) || arg_uint(check, ARG_blue) ||
                  arg_uint(check, ARG_alpha);
    *masked = writes ? *masked & ~buffers : *masked | buffers;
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
    if (mask & GL_DEPTH_BUFFER_BIT)
        switches->depth_masked = saved->depth_masked;
    if (mask & GL_COLOR_BUFFER_BIT)
        switches->colors_masked = saved->colors_masked;
}

const Handler draw_switch_handlers[] = {
    {FOR(FN_glEnable), NULL, apply_enable},
    {FOR(FN_glDisable), NULL, apply_disable},
    {FOR(FN_glDepthMask), NULL, apply_depth_mask},
    {FOR(FN_glColorMask, FN_glColorMaski), NULL, apply_color_mask},
    {FOR(FN_glTextureBarrier, FN_glTextureBarrierNV), NULL, apply_barrier},
    {FOR(FN_glPushAttrib), NULL, apply_push},
    {FOR(FN_glPopAttrib), NULL, apply_pop},
    {0},
};
