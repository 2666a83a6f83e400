/* The calls that write into a framebuffer, and what a draw's tests and blending read there. */
#include "api/draws.h"
#include "validators/contents/buffers.h"
#include "validators/contents/handlers.h"
#include "validators/contents/reading.h"
#include "validators/framebuffer/addressing.h"
#include "validators/program/uses.h"

/* What one call writes. */
typedef struct Writing {
    Side side;
    uint32_t colors; /* a bit for each draw buffer */
    bool depth, stencil;
} Writing;

static Area area_of_box(const Box *box)
{
    return area_at(box->x, box->y, box->width, box->height);
}

static Area scissored(const Context *context, Area area)
{
    const FutileState *boxes = &context->futile;
    bool is_known = boxes->limiters.scissor_test && boxes->limiters.scissor.set_at && !boxes->boxes_unknown;
    return is_known ? area_within(area, area_of_box(&boxes->limiters.scissor)) : area;
}

/* The first viewport has the size of the surface, whatever is drawn to (GL 4.6 core §13.8.1). */
static Area viewport_of(const Side *side, const FutileState *boxes)
{
    if (boxes->boxes_unknown)
        return EVERYWHERE;
    if (boxes->limiters.viewport.set_at)
        return area_of_box(&boxes->limiters.viewport);
    return side->surface ? area_at(0, 0, side->surface->fact.width, side->surface->fact.height) : EVERYWHERE;
}

static void write_in(Part part, Area area)
{
    part.area = area;
    part_write(&part);
}

static void write_buffers(const Check *check, const Writing *writing, Area area)
{
    const Side *side = &writing->side;
    if (!side->framebuffer)
        return;
    check->context->shared->has_unseen_writes |= side->framebuffer->opaque;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++)
        if (side->framebuffer->draw_buffers[i] != GL_NONE && writing->colors >> i & 1)
            write_in(color_part(side, side->framebuffer->draw_buffers[i]), area);
    if (writing->depth)
        write_in(slot_part(side, SLOT_DEPTH), area);
    if (writing->stencil)
        write_in(slot_part(side, SLOT_STENCIL), area);
}

void write_draw_framebuffer(Check *check)
{
    write_buffers(check, &(Writing){draw_side(check->context), UINT32_MAX, true, true}, EVERYWHERE);
}

static Writing writing_by_mask(const Check *check, GLbitfield mask)
{
    return (Writing){addressed_side(check, ROLE_DRAW), mask & GL_COLOR_BUFFER_BIT ? UINT32_MAX : 0,
                     mask & GL_DEPTH_BUFFER_BIT, mask & GL_STENCIL_BUFFER_BIT};
}

/* A clear that a write mask blocks has a rule of its own, and counts as done so that no second finding
 * follows. */
static void follow_clear(Check *check)
{
    Writing writing = writing_by_mask(check, arg_uint(check, ARG_mask));
    GLenum buffer = arg_uint(check, ARG_buffer);
    GLuint index = arg_uint(check, ARG_drawbuffer);
    writing.colors |= buffer == GL_COLOR && index < MAX_COLOR_ATTACHMENTS ? 1U << index : 0;
    writing.depth |= buffer == GL_DEPTH || buffer == GL_DEPTH_STENCIL;
    writing.stencil |= buffer == GL_STENCIL || buffer == GL_DEPTH_STENCIL;
    write_buffers(check, &writing, scissored(check->context, EVERYWHERE));
}

static void apply_blit(Check *check)
{
    int64_t x = arg_int(check, ARG_dstX0);
    int64_t y = arg_int(check, ARG_dstY0);
    Area area = area_at(x, y, arg_int(check, ARG_dstX1) - x, arg_int(check, ARG_dstY1) - y);
    Writing writing = writing_by_mask(check, arg_uint(check, ARG_mask));
    write_buffers(check, &writing, scissored(check->context, area));
}

/* GL 4.6 core §17.3.3 and §17.3.4: without the buffer, a test passes. */
static void check_test(Check *check, const Side *side, int slot, const char *verb)
{
    Part part = slot_part(side, slot);
    if (part_definedness(&part) == PART_UNDEFINED && depth_stencil_plane(check, side, slot).present &&
        check_defined(check, &part, verb))
        mention_side(check, side);
}

/* An opaque fragment hides what was there under the usual blending, but not a NaN, and not under a sum. */
static void check_blending(Check *check, const Side *side, int index)
{
    GLenum buffer = side->framebuffer->draw_buffers[index];
    Part part = color_part(side, buffer);
    if (part_definedness(&part) != PART_UNDEFINED)
        return;
    Plane plane = color_plane(check, side, buffer);
    const Format *format = &plane.format;
    if (!plane.known || format_is_integer(format))
        return;
    bool is_sure = check->context->draw.switches.blends_keeping >> index & 1 ||
                   format->number == NUMBER_FLOAT ||
                   (!part.surface && part_content(&part)->loss == LOSS_INVALIDATED);
    if (is_sure ? check_defined(check, &part, "blended with")
                : check_defined_under(check, RULE_BLEND_UNDEFINED, &part, "blended with")) {
        mention_side(check, side);
        note(check, "GL_BLEND was enabled at call %llu",
             (unsigned long long)check->context->blending.enabled.set_at);
        advise(check, "clear it first, or disable GL_BLEND for the first draw that covers it");
    }
}

static void check_destination_reads(Check *check, const Writing *writing)
{
    const Context *context = check->context;
    const DrawSwitches *switches = &context->draw.switches;
    const Side *side = &writing->side;
    if (switches->enabled & SWITCH_DEPTH_TEST && !switches->depth_is_ignored)
        check_test(check, side, SLOT_DEPTH, "used by the depth test");
    if (writing->stencil && switches->stencil_compared == BOTH_FACES)
        check_test(check, side, SLOT_STENCIL, "used by the stencil test");
    uint32_t blended = writing->colors & context->blending.enabled.buffers & switches->blends_reading;
    for (int i = 0; blended && i < MAX_COLOR_ATTACHMENTS; i++)
        if (side->framebuffer->draw_buffers[i] != GL_NONE && blended >> i & 1)
            check_blending(check, side, i);
}

/* The quick answer for nearly every draw: all that it could touch has been written. */
static bool has_wanting_buffer(const Writing *writing, bool tests_depth)
{
    const Framebuffer *framebuffer = writing->side.framebuffer;
    uint32_t slots =
        framebuffer->object.name ? framebuffer->attached : 1U | 1U << SLOT_DEPTH | 1U << SLOT_STENCIL;
    slots &= ~((unsigned)!tests_depth << SLOT_DEPTH | (unsigned)!writing->stencil << SLOT_STENCIL);
    while (slots) {
        Part part = slot_part(&writing->side, take_slot(&slots));
        if (content_is_wanting(part_content(&part)))
            return true;
    }
    return framebuffer->opaque;
}

static void check_draw(Check *check)
{
    const Context *context = check->context;
    const DrawSwitches *switches = &context->draw.switches;
    if (state_is_unchanged(check) || (check->does->effect == EFFECT_DRAW && call_draws_nothing(check->call)))
        return;
    if (context->programs.image_units.count)
        follow_image_units(check);
    if (check->does->effect == EFFECT_DISPATCH || !makes_fragments(context))
        return;
    check->context->contents.has_drawn = true;
    bool tests_depth = switches->enabled & SWITCH_DEPTH_TEST;
    Writing writing = {draw_side(context), ~switches->colors_masked, tests_depth && !switches->depth_masked,
                       context->futile.limiters.stencil_test};
    if (!has_wanting_buffer(&writing, tests_depth))
        return;
    if (!has_error(check) && !writing.side.framebuffer->opaque)
        check_destination_reads(check, &writing);
    if (is_last_check(check))
        write_buffers(check, &writing, scissored(context, viewport_of(&writing.side, &context->futile)));
}

/* A rectangle of depth or stencil values needs no test to be enabled. */
static void apply_pixels(Check *check)
{
    GLenum kind = has_arg(check, ARG_format) ? arg_uint(check, ARG_format) : arg_uint(check, ARG_type);
    unsigned enabled = check->context->draw.switches.enabled;
    bool is_plain = !kind || kind == GL_COLOR || base_format_channels(kind) & CHANNELS_COLOR;
    Writing writing = {draw_side(check->context), UINT32_MAX, !is_plain || enabled & SWITCH_DEPTH_TEST,
                       !is_plain || check->context->futile.limiters.stencil_test};
    write_buffers(check, &writing, scissored(check->context, EVERYWHERE));
}

static bool clears(FunctionId function)
{
    return semantics[function].effect == EFFECT_CLEAR;
}

/* Rectangles of pixels, glAccum, and the draws of extensions that run no shader. */
static bool writes_pixels(FunctionId function)
{
    Effect effect = semantics[function].effect;
    return effect == EFFECT_DRAW_PIXELS || (effect == EFFECT_BLIT && !blits(function)) ||
           (effect == EFFECT_DRAW && !function_has_uses(function));
}

const Handler target_content_handlers[] = {
    {.serves = function_has_uses, .check = check_draw},
    {.serves = clears, .check = follow_clear, .only_doubts = true},
    {.serves = blits, .apply = apply_blit, .partial = true},
    {.serves = writes_pixels, .apply = apply_pixels, .partial = true},
    {FOR(FN_glDrawCommandsNV, FN_glDrawCommandsAddressNV), NULL, write_draw_framebuffer},
    {0},
};
