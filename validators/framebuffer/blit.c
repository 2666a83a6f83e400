/* glBlitFramebuffer. GL 4.6 compatibility §18.3.2; GL 3.3 §4.3.2; ES 3.2 §16.2.1. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"
#include "validators/framebuffer/read_source.h"

static const Feature scaled_resolves = {.extensions = {EXTENSION_EXT_framebuffer_multisample_blit_scaled}};
static const Feature multisampled_destinations = {.gl = 10};
static const Feature moving_resolves = {.gl = 10};
static const Feature blits_within_an_image = {.gl = 10};
static const Feature converting_resolves = {.gl = 44};
static const Feature webgl_blits = {.webgl = 2};

typedef struct Corners {
    int64_t x0, y0, x1, y1;
} Corners;

typedef struct Blit {
    Source source;
    Side draw;
    Corners from, to;
    GLbitfield mask;
    GLenum filter;
    bool resolves;             /* the source is multisampled */
    const char *shared_buffer; /* "colour", "depth" or "stencil" when one image is both read and written */
} Blit;

static Rectangle between(const Corners *corners)
{
    return (Rectangle){corners->x0 < corners->x1 ? corners->x0 : corners->x1,
                       corners->y0 < corners->y1 ? corners->y0 : corners->y1,
                       llabs(corners->x1 - corners->x0), llabs(corners->y1 - corners->y0)};
}

static bool is_scaled_resolve(GLenum filter)
{
    return filter == GL_SCALED_RESOLVE_FASTEST_EXT || filter == GL_SCALED_RESOLVE_NICEST_EXT;
}

/* WebGL 2.0 "blitFramebuffer rectangle width/height limitations". */
static void check_span(Check *check, const Corners *corners)
{
    Rectangle area = between(corners);
    if ((area.width > INT32_MAX || area.height > INT32_MAX) && has(check, &webgl_blits))
        report(check, RULE_RECTANGLE_SIZE, "a rectangle is %" PRId64 "x%" PRId64 ", which overflows a GLint",
               area.width, area.height);
}

static void check_arguments(Check *check, const Blit *blit)
{
    GLbitfield depth_stencil = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    if (blit->mask & ~(GL_COLOR_BUFFER_BIT | depth_stencil))
        report(check, RULE_BLIT_MASK, "mask 0x%X has bits other than those of colour, depth and stencil",
               blit->mask);
    if (blit->filter != GL_NEAREST && blit->filter != GL_LINEAR &&
        !(is_scaled_resolve(blit->filter) && has(check, &scaled_resolves)))
        report(check, RULE_BLIT_FILTER, "filter is %s, not GL_NEAREST or GL_LINEAR",
               enum_text(blit->filter).text);
    else if (blit->filter != GL_NEAREST && blit->mask & depth_stencil)
        report(check, RULE_BLIT_FILTERED_DATA, "filter is %s, but depth and stencil take only GL_NEAREST",
               enum_text(blit->filter).text);
    check_span(check, &blit->from);
    check_span(check, &blit->to);
}

static void mention_blit(Check *check, const Blit *blit)
{
    mention_side(check, &blit->source.side);
    mention_side(check, &blit->draw);
}

/* The count that the driver chose, which may be above what was asked for; 0 when it has not said. */
static int64_t actual_samples(const Side *side)
{
    return side->framebuffer->object.name ? side->framebuffer->verdicts.driver.samples
                                          : side->surface->fact.samples;
}

static void check_samples(Check *check, const Blit *blit)
{
    bool spreads = is_multisampled(&blit->draw);
    int64_t read_samples = actual_samples(&blit->source.side);
    int64_t draw_samples = actual_samples(&blit->draw);
    Rectangle from = between(&blit->from);
    Rectangle to = between(&blit->to);
    if (is_scaled_resolve(blit->filter)) {
        if (blit->resolves && !spreads)
            return;
        report(check, RULE_BLIT_MULTISAMPLE,
               "%s is only for a blit from a multisampled framebuffer to one that is not",
               enum_text(blit->filter).text);
    } else if (spreads && !has(check, &multisampled_destinations)) {
        report(check, RULE_BLIT_MULTISAMPLE, "the destination, %s, is multisampled, which %s does not allow",
               side_text(&blit->draw).text, check->target->name);
    } else if (blit->resolves && spreads && read_samples && draw_samples && read_samples != draw_samples) {
        report(check, RULE_BLIT_MULTISAMPLE, "%s has %" PRId64 " samples, but %s has %" PRId64,
               side_text(&blit->source.side).text, read_samples, side_text(&blit->draw).text, draw_samples);
    } else if ((blit->resolves || spreads) && (from.width != to.width || from.height != to.height)) {
        report(check, RULE_BLIT_MULTISAMPLE,
               "%s is multisampled, so the blit cannot scale %" PRId64 "x%" PRId64 " to %" PRId64 "x%" PRId64,
               side_text(blit->resolves ? &blit->source.side : &blit->draw).text, from.width, from.height,
               to.width, to.height);
    } else if (blit->resolves && !has(check, &moving_resolves) &&
               memcmp(&blit->from, &blit->to, sizeof(Corners)) != 0) {
        report(check, RULE_BLIT_MULTISAMPLE,
               "%s is multisampled, so in %s the blit cannot move or flip the rectangle",
               side_text(&blit->source.side).text, check->target->name);
    } else {
        return;
    }
    mention_blit(check, blit);
}

static void report_formats(Check *check, const Blit *blit, const Plane *from, const Plane *to,
                           const char *reason)
{
    report(check, RULE_BLIT_FORMAT_MISMATCH, "%s has %s and %s has %s, but %s",
           side_text(&blit->source.side).text, plane_text(from).text, side_text(&blit->draw).text,
           plane_text(to).text, reason);
    mention_blit(check, blit);
    mention_plane(check, from);
    mention_plane(check, to);
}

static bool both_sized(const Plane *from, const Plane *to)
{
    return from->known && to->known && from->format.kind == FORMAT_SIZED && to->format.kind == FORMAT_SIZED;
}

static bool same_color_format(const Plane *from, const Plane *to)
{
    const Format *a = &from->format;
    const Format *b = &to->format;
    return a->number == b->number && a->red == b->red && a->green == b->green && a->blue == b->blue &&
           a->alpha == b->alpha && (a->srgb == b->srgb || from->srgb_optional || to->srgb_optional);
}

/* Desktop drivers converted in resolves long before GL 4.4 allowed it, so `auto` does not hold them to it. */
static bool resolve_converts(const Check *check)
{
    return has(check, &converting_resolves) || (check->target->live && has(check, &moving_resolves));
}

static void check_color_formats(Check *check, const Blit *blit, const Plane *from, const Plane *to)
{
    bool integers = format_is_integer(&from->format) || format_is_integer(&to->format);
    bool multisampled = blit->resolves || is_multisampled(&blit->draw);
    if (!from->known || !to->known)
        doubt(check);
    else if (integers && from->format.number != to->format.number)
        report_formats(check, blit, from, to, "a blit does not convert from or to integers");
    else if (multisampled && !resolve_converts(check) && both_sized(from, to) && !same_color_format(from, to))
        report_formats(check, blit, from, to, "a multisampled blit does not convert");
}

/* Which of a surface's buffers a value of glReadBuffer or glDrawBuffer begins with. */
static bool selects_back(const Side *side, GLenum buffer)
{
    return side->surface->fact.double_buffered && (buffer == GL_BACK || buffer == GL_BACK_LEFT);
}

static bool same_plane(const Blit *blit, const Plane *from, const Plane *to)
{
    if (from->attachment && to->attachment)
        return same_attached_image(from->attachment, to->attachment);
    return !from->attachment && !to->attachment && blit->source.side.surface == blit->draw.surface;
}

static void check_color(Check *check, Blit *blit)
{
    const Side *read = &blit->source.side;
    Plane from = color_plane(check, read, read->framebuffer->read_buffer);
    bool writes = false;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++) {
        GLenum buffer = blit->draw.framebuffer->draw_buffers[i];
        if (buffer == GL_NONE)
            continue;
        Plane to = color_plane(check, &blit->draw, buffer);
        writes |= to.present;
        if (!from.present || !to.present)
            continue;
        check_color_formats(check, blit, &from, &to);
        if (same_plane(blit, &from, &to) &&
            (from.attachment ||
             selects_back(read, read->framebuffer->read_buffer) == selects_back(read, buffer)))
            blit->shared_buffer = "colour";
    }
    if (writes && !from.present && has(check, &webgl_blits))
        report_missing_read_buffer(check, read);
    if (!writes || !from.present)
        return;
    blit->source.channels |= CHANNELS_COLOR;
    if (blit->filter != GL_NEAREST && format_is_integer(&from.format)) {
        report(check, RULE_BLIT_FILTERED_DATA,
               "filter is %s, but the read buffer is %s, and integers take only GL_NEAREST",
               enum_text(blit->filter).text, plane_text(&from).text);
        mention_plane(check, &from);
    }
}

/* Drivers compare the parts that both formats have; WebGL compares the whole, of which a canvas may hide a
 * part. */
static bool depth_stencil_differs(const Check *check, const Plane *from, const Plane *to)
{
    const Format *a = &from->format;
    const Format *b = &to->format;
    bool same_numbers = a->number == b->number || !from->attachment || !to->attachment;
    if (a->depth && b->depth && (a->depth != b->depth || !same_numbers))
        return true;
    bool may_hide_part = (!from->attachment && a->base != GL_DEPTH_STENCIL) ||
                         (!to->attachment && b->base != GL_DEPTH_STENCIL);
    return a->base != b->base && !may_hide_part && has(check, &webgl_blits);
}

static void check_depth_stencil(Check *check, Blit *blit, int slot)
{
    Channels channel = slot == SLOT_DEPTH ? CHANNEL_DEPTH : CHANNEL_STENCIL;
    Plane from = depth_stencil_plane(check, &blit->source.side, slot);
    Plane to = depth_stencil_plane(check, &blit->draw, slot);
    if (to.present && has(check, &webgl_blits))
        check_depth_stencil_present(check, &blit->source.side, channel);
    if (!from.present || !to.present)
        return;
    blit->source.channels |= channel;
    if (same_plane(blit, &from, &to))
        blit->shared_buffer = slot == SLOT_DEPTH ? "depth" : "stencil";
    if (!both_sized(&from, &to))
        doubt(check);
    else if (depth_stencil_differs(check, &from, &to))
        report_formats(check, blit, &from, &to, "a blit does not convert depth or stencil");
}

static bool rectangles_overlap(const Blit *blit)
{
    Rectangle a = between(&blit->from);
    Rectangle b = between(&blit->to);
    return a.width && a.height && b.width && b.height && a.x < b.x + b.width && b.x < a.x + a.width &&
           a.y < b.y + b.height && b.y < a.y + a.height;
}

static void check_same_image(Check *check, const Blit *blit)
{
    if (!has(check, &blits_within_an_image))
        report(check, RULE_BLIT_SAME_IMAGE,
               "the blit reads and writes the same %s image, of %s, which %s does not allow",
               blit->shared_buffer, side_text(&blit->source.side).text, check->target->name);
    else if (!has_error(check) && rectangles_overlap(blit))
        report(check, RULE_BLIT_OVERLAP,
               "the blit reads and writes overlapping parts of the same %s image, of %s, so the result is "
               "undefined",
               blit->shared_buffer, side_text(&blit->source.side).text);
    else
        return;
    mention_blit(check, blit);
}

static void check_buffers(Check *check, Blit *blit)
{
    blit->resolves = is_multisampled(&blit->source.side);
    check_samples(check, blit);
    if (blit->mask & GL_COLOR_BUFFER_BIT)
        check_color(check, blit);
    if (blit->mask & GL_DEPTH_BUFFER_BIT)
        check_depth_stencil(check, blit, SLOT_DEPTH);
    if (blit->mask & GL_STENCIL_BUFFER_BIT)
        check_depth_stencil(check, blit, SLOT_STENCIL);
    if (blit->shared_buffer)
        check_same_image(check, blit);
    if (blit->source.channels && !has_error(check))
        check_source_bounds(check, &blit->source);
}

static void check_blit(Check *check)
{
    const Context *context = check->context;
    bool named = has_arg(check, ARG_drawFramebuffer);
    Framebuffer *read = named ? check_framebuffer_name(check, arg_uint(check, ARG_readFramebuffer))
                              : context->framebuffer.read;
    Framebuffer *draw =
        named ? check_framebuffer_name(check, subject_name(check)) : context->framebuffer.draw;
    Blit blit = {
        .from = {arg_int(check, ARG_srcX0), arg_int(check, ARG_srcY0), arg_int(check, ARG_srcX1),
                 arg_int(check, ARG_srcY1)},
        .to = {arg_int(check, ARG_dstX0), arg_int(check, ARG_dstY0), arg_int(check, ARG_dstX1),
               arg_int(check, ARG_dstY1)},
        .mask = arg_uint(check, ARG_mask),
        .filter = arg_uint(check, ARG_filter),
    };
    check_arguments(check, &blit);
    if (!read || !draw)
        return;
    blit.source = source_of(check, side_of(context, ROLE_READ, read), between(&blit.from));
    blit.draw = side_of(context, ROLE_DRAW, draw);
    bool readable = check_complete(check, &blit.source.side);
    if (check_complete(check, &blit.draw) && readable)
        check_buffers(check, &blit);
}

const Handler blit_handlers[] = {
    {FOR(FN_glBlitFramebuffer, FN_glBlitFramebufferANGLE, FN_glBlitNamedFramebuffer), check_blit},
    {0},
};
