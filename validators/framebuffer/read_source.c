#include "validators/framebuffer/read_source.h"

#include <inttypes.h>

#include "validators/framebuffer/addressing.h"

/* WebGL 1.0 "Reading Pixels Outside the Framebuffer". */
static const Feature defined_content = {.webgl = 1};

static bool leaves(const Source *source, Extent *size)
{
    const Rectangle *area = &source->rectangle;
    const Surface *surface = source->side.surface;
    return area->width > 0 && area->height > 0 &&
           framebuffer_size(source->side.framebuffer, surface ? &surface->fact : NULL, size) &&
           (area->x < 0 || area->y < 0 || area->x + area->width > size->width ||
            area->y + area->height > size->height);
}

Source source_of(Check *check, Side side, Rectangle rectangle)
{
    Source source = {.side = side, .rectangle = rectangle};
    Extent size;
    if (side.framebuffer->object.name || !side.surface || !side.surface->fact.window)
        return source;
    uint64_t *confirmed = &side.surface->content.size_confirmed_before;
    if (*confirmed <= current_frame(check) || leaves(&source, &size))
        ask(check, (Question){.kind = QUESTION_SURFACES});
    *confirmed = current_frame(check) + 1;
    return source;
}

void report_missing_read_buffer(Check *check, const Side *side)
{
    const Framebuffer *framebuffer = side->framebuffer;
    if (framebuffer->read_buffer == GL_NONE)
        report(check, RULE_READ_BUFFER_MISSING, "the read buffer of %s is GL_NONE", side_text(side).text);
    else
        report(check, RULE_READ_BUFFER_MISSING, "the read buffer of %s is %s, which has no image",
               side_text(side).text, enum_text(framebuffer->read_buffer).text);
    mention_side(check, side);
    if (framebuffer->read_buffer_at)
        note(check, "the read buffer was chosen at call %" PRIu64, framebuffer->read_buffer_at);
}

/* GL 4.6 compatibility §8.6 and §18.2.2; ES 3.0 §3.8.5 and §4.3.2. A multisampled surface is resolved, and so
 * is legal. */
bool check_source(Check *check, Source *source)
{
    const Side *side = &source->side;
    if (!check_complete(check, side))
        return false;
    if (side->framebuffer->object.name && is_multisampled(side) && has(check, &framebuffer_objects)) {
        report(check, RULE_READ_MULTISAMPLED, "%s, which the call reads, is multisampled",
               side_text(side).text);
        mention_side(check, side);
    }
    if (!(source->channels & CHANNELS_COLOR))
        return check_depth_stencil_present(check, side, source->channels);
    source->color = color_plane(check, side, side->framebuffer->read_buffer);
    if (!source->color.present)
        report_missing_read_buffer(check, side);
    else if (!source->color.known)
        doubt(check);
    return source->color.present;
}

/* GL 4.6 compatibility §8.6 and §18.2.8. */
bool check_integer_match(Check *check, const Source *source, GLenum taken_as, bool as_integer)
{
    if (format_is_integer(&source->color.format) == as_integer)
        return true;
    report(check, RULE_READ_INTEGER_MISMATCH, "%s is %s integer format, but the read buffer of %s is %s",
           enum_text(taken_as).text, as_integer ? "an" : "not an", side_text(&source->side).text,
           plane_text(&source->color).text);
    mention_side(check, &source->side);
    mention_plane(check, &source->color);
    return false;
}

static int64_t overlap(int64_t start, int64_t length, int64_t size)
{
    return (start + length < size ? start + length : size) - (start > 0 ? start : 0);
}

/* GL 4.6 compatibility §18.2.2 and §18.3.2; ES 2.0 §4.3.1. */
void check_source_bounds(Check *check, const Source *source)
{
    const Rectangle *area = &source->rectangle;
    Extent size;
    if (has(check, &defined_content) || !leaves(source, &size))
        return;
    report(check, RULE_READ_OUTSIDE,
           "the %" PRId64 "x%" PRId64 " rectangle at (%" PRId64 ", %" PRId64 ") leaves %s, which is %" PRId64
           "x%" PRId64 ", and the pixels outside are undefined",
           area->width, area->height, area->x, area->y, side_text(&source->side).text, size.width,
           size.height);
    mention_side(check, &source->side);
    int64_t width = overlap(area->x, area->width, size.width);
    int64_t height = overlap(area->y, area->height, size.height);
    const Framebuffer *drawn = check->context->framebuffer.draw;
    if (drawn != source->side.framebuffer)
        note(check, "the draw framebuffer is another one, %s",
             framebuffer_text(drawn, check->context->draw_surface).text);
    if (width > 0 && height > 0)
        advise(check,
               "take the %" PRId64 "x%" PRId64 " pixels at (%" PRId64 ", %" PRId64
               "), or bind the framebuffer that was meant for reading",
               width, height, area->x > 0 ? area->x : 0, area->y > 0 ? area->y : 0);
}
