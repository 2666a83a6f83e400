/* Clears, which obey the write masks and GL_RASTERIZER_DISCARD. GL 4.6 core §14.1, §17.4.2 and §17.4.3. */
#include <inttypes.h>

#include "api/draws.h"
#include "validators/futile/handlers.h"
#include "validators/subject.h"

static const struct {
    GLbitfield bit;
    const char *buffer, *mask, *cure;
} parts[MASK_COUNT] = {
    [MASK_COLOR] = {GL_COLOR_BUFFER_BIT, "colour", "glColorMask has turned every channel off",
                    "glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE)"},
    [MASK_DEPTH] = {GL_DEPTH_BUFFER_BIT, "depth", "glDepthMask is GL_FALSE", "glDepthMask(GL_TRUE)"},
    [MASK_STENCIL] = {GL_STENCIL_BUFFER_BIT, "stencil", "glStencilMask lets no bit through",
                      "glStencilMask(0xFF)"},
};

/* Each has a bit for each Mask whose buffer the call names and the framebuffer has. */
typedef struct Clear {
    Side side;
    unsigned passed, blocked;
} Clear;

/* A bit for each draw buffer that has an image. */
static uint32_t colors_present(const Check *check, const Side *side)
{
    uint32_t present = 0;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++)
        if (side->framebuffer->draw_buffers[i] != GL_NONE)
            present |= (uint32_t)color_plane(check, side, side->framebuffer->draw_buffers[i]).present << i;
    return present;
}

static void add_part(Clear *clear, Mask mask, bool is_present, bool is_blocked)
{
    *(is_blocked ? &clear->blocked : &clear->passed) |= (unsigned)is_present << mask;
}

static Clear read_clear(const Check *check)
{
    const Context *context = check->context;
    Framebuffer *framebuffer =
        has_arg(check, ARG_framebuffer) ? call_subject(context, check->call) : context->framebuffer.draw;
    Clear clear = {side_of(context, ROLE_DRAW, framebuffer)};
    GLbitfield bits = framebuffer && !framebuffer->opaque ? call_cleared_buffers(check->call) : 0;
    if (bits & GL_COLOR_BUFFER_BIT) {
        uint32_t colors = colors_present(check, &clear.side);
        if (has_arg(check, ARG_drawbuffer))
            colors &= UINT32_C(1) << arg_uint(check, ARG_drawbuffer) % 32;
        add_part(&clear, MASK_COLOR, colors, !(colors & ~context->draw.switches.colors_masked));
    }
    if (bits & GL_DEPTH_BUFFER_BIT)
        add_part(&clear, MASK_DEPTH, depth_stencil_plane(check, &clear.side, SLOT_DEPTH).present,
                 context->draw.switches.depth_masked);
    if (bits & GL_STENCIL_BUFFER_BIT)
        add_part(&clear, MASK_STENCIL, depth_stencil_plane(check, &clear.side, SLOT_STENCIL).present,
                 (context->futile.limiters.stencil_blocked & UINT8_MAX) == UINT8_MAX);
    return clear;
}

static bool is_tested(const Context *context, Mask mask)
{
    return mask == MASK_DEPTH ? context->draw.switches.enabled & SWITCH_DEPTH_TEST
                              : mask == MASK_STENCIL && context->futile.limiters.stencil_test;
}

/* Programs clear all three buffers out of habit. One that is blocked matters for sure when the call does
 * nothing else, or when the program tests against that buffer. Otherwise only a later draw can tell. */
static bool surely_matters(const Context *context, const Clear *clear, Mask mask)
{
    return !clear->passed || context->futile.was_tested[mask] || is_tested(context, mask);
}

static void explain(Check *check, const Side *side, Mask mask, uint64_t masked_at)
{
    mention_side(check, side);
    note(check, "the mask was set at call %" PRIu64, masked_at);
    advise(check, "call %s before the clear: write masks apply to clears too", parts[mask].cure);
}

static void check_clear(Check *check)
{
    const Context *context = check->context;
    Clear clear = has_error(check) ? (Clear){0} : read_clear(check);
    if (clear.passed && context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD) {
        report(check, RULE_CLEAR_MASKED, "the clear does nothing, since GL_RASTERIZER_DISCARD is enabled");
        mention_side(check, &clear.side);
        advise(check, "call glDisable(GL_RASTERIZER_DISCARD) before the clear");
        return;
    }
    for (Mask mask = 0; mask < MASK_COUNT; mask++) {
        if (!(clear.blocked >> mask & 1) || !surely_matters(context, &clear, mask))
            continue;
        report(check, RULE_CLEAR_MASKED, "the %s buffer is not cleared, since the write mask blocks it: %s",
               parts[mask].buffer, parts[mask].mask);
        explain(check, &clear.side, mask, context->futile.limiters.masked_at[mask]);
    }
}

static void apply_clear(Check *check)
{
    FutileState *state = &check->context->futile;
    Clear clear = read_clear(check);
    for (Mask mask = 0; mask < MASK_COUNT; mask++) {
        BlockedClear *blocked = &state->blocked[mask];
        if (clear.blocked >> mask & 1 && !surely_matters(check->context, &clear, mask))
            *blocked = (BlockedClear){clear.side.framebuffer->object.name, check->call->n,
                                      state->limiters.masked_at[mask], current_frame(check)};
        else if (clear.passed >> mask & 1 && blocked->framebuffer == clear.side.framebuffer->object.name)
            blocked->cleared_at = 0;
    }
}

static bool is_used(const Check *check, const Side *side, Mask mask)
{
    return mask == MASK_COLOR ? colors_present(check, side) & ~check->context->draw.switches.colors_masked
                              : is_tested(check->context, mask);
}

void check_blocked_clears(Check *check)
{
    FutileState *state = &check->context->futile;
    Side side = draw_side(check->context);
    for (Mask mask = 0; mask < MASK_COUNT; mask++) {
        BlockedClear *blocked = &state->blocked[mask];
        state->was_tested[mask] |= is_tested(check->context, mask);
        if (!blocked->cleared_at || blocked->framebuffer != side.framebuffer->object.name ||
            blocked->frame != current_frame(check) ||
            (blocked->drawn_at && blocked->drawn_at != check->call->n) || !is_used(check, &side, mask))
            continue;
        blocked->drawn_at = check->call->n;
        report(check, RULE_CLEAR_MASKED,
               "the draw uses a %s buffer that glClear has not cleared, since the write mask blocked it: %s",
               parts[mask].buffer, parts[mask].mask);
        note(check, "the clear was call %" PRIu64, blocked->cleared_at);
        explain(check, &side, mask, blocked->masked_at);
    }
}

static bool clears(FunctionId function)
{
    return semantics[function].effect == EFFECT_CLEAR;
}

const Handler masked_clear_handlers[] = {{.serves = clears, .check = check_clear, .apply = apply_clear}, {0}};
