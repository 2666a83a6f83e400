/* Reading, drawing and copying rectangles of pixels. GL 4.6 compatibility §14.8 and §18.1 to §18.3.1; ES 3.2
 * §16.1.2; ES 2.0 §4.3.1. */
#include "api/pixels.h"
#include "validators/format/pixel_format.h"
#include "validators/framebuffer/handlers.h"
#include "validators/framebuffer/read_source.h"
#include "validators/pixel/transfer.h"

static const Feature any_read_format = {.gl = 10};
static const Feature bgra_reads = {.extensions = {EXTENSION_EXT_read_format_bgra, EXTENSION_IMG_read_format}};
static const Feature depth_reads = {.extensions = {EXTENSION_NV_read_depth}};
static const Feature stencil_reads = {.extensions = {EXTENSION_NV_read_stencil}};
static const Feature depth_stencil_reads = {.extensions = {EXTENSION_NV_read_depth_stencil}};
static const Feature packed_depth_stencil = {.gl = 30,
                                             .extensions = {EXTENSION_ARB_framebuffer_object,
                                                            EXTENSION_EXT_packed_depth_stencil,
                                                            EXTENSION_NV_packed_depth_stencil}};
static const Feature depth_to_color = {.extensions = {EXTENSION_NV_copy_depth_to_color}};

typedef struct PixelKind {
    GLenum format, type;
} PixelKind;

static void check_size(Check *check)
{
    if (arg_int(check, ARG_width) < 0 || arg_int(check, ARG_height) < 0)
        report(check, RULE_RECTANGLE_SIZE, "the size %dx%d is negative", arg_int(check, ARG_width),
               arg_int(check, ARG_height));
}

static Source source_in_arguments(Check *check)
{
    Rectangle rectangle = {arg_int(check, ARG_x), arg_int(check, ARG_y), arg_int(check, ARG_width),
                           arg_int(check, ARG_height)};
    check_size(check);
    return source_of(check, read_side(check->context), rectangle);
}

/* The pair that ES guarantees for a colour buffer. ES 3.2 §16.1.2; EXT_texture_norm16; EXT_render_snorm. */
static PixelKind guaranteed_pair(const Format *buffer)
{
    switch (buffer->number) {
    case NUMBER_FLOAT:
        return (PixelKind){GL_RGBA, GL_FLOAT};
    case NUMBER_INT:
        return (PixelKind){GL_RGBA_INTEGER, GL_INT};
    case NUMBER_UINT:
        return (PixelKind){GL_RGBA_INTEGER, GL_UNSIGNED_INT};
    case NUMBER_SNORM:
        return (PixelKind){GL_RGBA, buffer->red == 16 ? GL_SHORT : GL_BYTE};
    default:
        return (PixelKind){GL_RGBA, GL_UNSIGNED_BYTE};
    }
}

static bool is_further_pair(const Check *check, const Format *buffer, PixelKind asked)
{
    if (asked.format == GL_BGRA)
        return has(check, &bgra_reads) &&
               (asked.type == GL_UNSIGNED_BYTE || asked.type == GL_UNSIGNED_SHORT_4_4_4_4_REV ||
                asked.type == GL_UNSIGNED_SHORT_1_5_5_5_REV);
    if (buffer->number != NUMBER_UNORM)
        return false;
    return asked.format == GL_RGBA && ((buffer->red == 10 && asked.type == GL_UNSIGNED_INT_2_10_10_10_REV) ||
                                       (buffer->red == 16 && asked.type == GL_UNSIGNED_SHORT));
}

/* Without the driver's word, its own pair may be any that has the buffer's layout. */
static bool may_be_drivers_pair(const Format *buffer, PixelKind asked)
{
    int bits = buffer->red + buffer->green + buffer->blue + buffer->alpha;
    return base_format_channels(asked.format) == format_channels(buffer) &&
           (!bits || pixel_bits(asked.format, asked.type) == bits);
}

/* OES_texture_half_float has an enum of its own for the same type. */
static GLenum plain_type(GLenum type)
{
    return type == GL_HALF_FLOAT_OES ? GL_HALF_FLOAT : type;
}

static void report_pair(Check *check, const Source *source, const Plane *plane, PixelKind asked)
{
    report(check, RULE_READ_FORMAT, "%s cannot read %s (%s) as %s with %s", check->target->name,
           side_text(&source->side).text, plane_text(plane).text, enum_text(asked.format).text,
           enum_text(asked.type).text);
    mention_side(check, &source->side);
    mention_plane(check, plane);
}

static void check_read_pair(Check *check, const Source *source, PixelKind asked,
                            const FramebufferFact *driver)
{
    const Format *buffer = &source->color.format;
    PixelKind sure = guaranteed_pair(buffer);
    bool told = driver && driver->read_format;
    if ((asked.format == sure.format && asked.type == sure.type) || is_further_pair(check, buffer, asked))
        return;
    if (told ? asked.format == driver->read_format && plain_type(asked.type) == plain_type(driver->read_type)
             : may_be_drivers_pair(buffer, asked))
        return;
    report_pair(check, source, &source->color, asked);
    name_codes(check, INVALID_OPERATION);
    if (told)
        note(check, "this driver's own pair for the buffer is %s with %s",
             enum_text(driver->read_format).text, enum_text(driver->read_type).text);
    advise(check, "read %s with %s, which every driver takes", enum_text(sure.format).text,
           enum_text(sure.type).text);
}

static void check_read_color(Check *check, const Source *source, PixelKind asked,
                             const FramebufferFact *driver)
{
    if (asked.format == GL_COLOR_INDEX) {
        report(check, RULE_READ_FORMAT, "%s holds RGBA colours, which cannot be read as GL_COLOR_INDEX",
               side_text(&source->side).text);
        name_codes(check, INVALID_OPERATION);
    } else if (check_integer_match(check, source, asked.format, pixel_format_is_integer(asked.format)) &&
               !has(check, &any_read_format)) {
        check_read_pair(check, source, asked, driver);
    }
}

/* ES 2.0 §4.3.1 leaves these formats out, whatever the buffer. */
static bool check_es_read_format(Check *check, GLenum format)
{
    const Feature *needs = format == GL_DEPTH_COMPONENT ? &depth_reads
                           : format == GL_STENCIL_INDEX ? &stencil_reads
                           : format == GL_DEPTH_STENCIL ? &depth_stencil_reads
                                                        : NULL;
    if (needs ? has(check, needs) : format != GL_LUMINANCE && format != GL_LUMINANCE_ALPHA)
        return true;
    report(check, RULE_READ_FORMAT, "%s cannot read pixels as %s", check->target->name,
           enum_text(format).text);
    return false;
}

/* NV_read_depth_stencil. */
static bool es_reads_depth_stencil_as(const Format *buffer, PixelKind asked)
{
    bool floats = buffer->number == NUMBER_FLOAT;
    if (asked.format == GL_STENCIL_INDEX)
        return asked.type == GL_UNSIGNED_BYTE;
    if (asked.format == GL_DEPTH_STENCIL)
        return asked.type == (floats ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV : GL_UNSIGNED_INT_24_8);
    return floats ? asked.type == GL_FLOAT : asked.type == GL_UNSIGNED_SHORT || asked.type == GL_UNSIGNED_INT;
}

static void check_read_depth_stencil(Check *check, const Source *source, PixelKind asked)
{
    Plane plane = depth_stencil_plane(check, &source->side,
                                      source->channels & CHANNEL_DEPTH ? SLOT_DEPTH : SLOT_STENCIL);
    if (plane.known && !has(check, &any_read_format) && !es_reads_depth_stencil_as(&plane.format, asked))
        report_pair(check, source, &plane, asked);
}

/* ES 2.0 §4.3.1: a program may pass on whatever GL_IMPLEMENTATION_COLOR_READ_FORMAT and _TYPE gave it. A
 * browser has a pair of its own, and the live context has its pair through its version or an extension. */
static bool is_drivers_pair(const Check *check, const FramebufferFact *driver, PixelKind asked)
{
    return !check->target->live && !check->target->webgl && driver && asked.format == driver->read_format &&
           asked.type == driver->read_type && pixel_bits(asked.format, asked.type) > 0;
}

static void check_read_pixels(Check *check)
{
    Source source = source_in_arguments(check);
    const FramebufferFact *driver = driver_verdict(check, source.side.framebuffer, ROLE_READ);
    PixelKind asked = {arg_uint(check, ARG_format), arg_uint(check, ARG_type)};
    /* NV_read_depth takes this pair, and leaves the stencil bits undefined. */
    if (asked.format == GL_DEPTH_COMPONENT && asked.type == GL_UNSIGNED_INT_24_8 && has(check, &depth_reads))
        asked.type = GL_UNSIGNED_INT;
    bool is_es = !has(check, &any_read_format);
    bool known = (is_es && is_drivers_pair(check, driver, asked)) ||
                 check_pixel_format(check, PIXELS_FROM_FRAMEBUFFER, asked.format, asked.type);
    bool refused = is_es && !check_es_read_format(check, asked.format);
    /* On ES a pair with an invalid enum is also one that the buffer does not take, which has another code. */
    if (!refused && (known || (is_es && has_error(check)))) {
        Channels depth_stencil = base_format_channels(asked.format) & ~CHANNELS_COLOR;
        source.channels = depth_stencil ? depth_stencil : CHANNELS_COLOR;
    }
    bool readable = check_source(check, &source);
    if (readable && source.color.known)
        check_read_color(check, &source, asked, driver);
    else if (readable && source.channels & ~CHANNELS_COLOR)
        check_read_depth_stencil(check, &source, asked);
    if (known)
        check_transfer(
            check,
            &(Transfer){.object = source.side.framebuffer->object.name ? source.side.framebuffer : NULL,
                        .pack = true,
                        .dimensions = 2,
                        .width = source.rectangle.width,
                        .height = source.rectangle.height,
                        .depth = 1,
                        .format = asked.format,
                        .type = asked.type});
    if (readable && !has_error(check))
        check_source_bounds(check, &source);
}

static void check_unpacking(Check *check, PixelKind kind)
{
    check_transfer(check, &(Transfer){.dimensions = 2,
                                      .width = arg_int(check, ARG_width),
                                      .height = arg_int(check, ARG_height),
                                      .depth = 1,
                                      .format = kind.format,
                                      .type = kind.type});
}

static void check_drawn_memory(Check *check)
{
    check_unpacking(check, (PixelKind){arg_uint(check, ARG_format), arg_uint(check, ARG_type)});
}

static void check_draw_pixels(Check *check)
{
    Side side = draw_side(check->context);
    GLenum format = arg_uint(check, ARG_format);
    check_size(check);
    bool known = check_pixel_format(check, PIXELS_TO_FRAMEBUFFER, format, arg_uint(check, ARG_type));
    if (known && pixel_format_is_integer(format))
        report(check, RULE_PIXELS_INTEGER, "%s is an integer format, which cannot be drawn",
               enum_text(format).text);
    if (check_complete(check, &side) && known)
        check_depth_stencil_present(check, &side, base_format_channels(format));
    if (known)
        check_drawn_memory(check);
}

static void check_bitmap_memory(Check *check)
{
    check_unpacking(check, (PixelKind){GL_COLOR_INDEX, GL_BITMAP});
}

static void check_bitmap(Check *check)
{
    Side side = draw_side(check->context);
    check_size(check);
    check_complete(check, &side);
    check_bitmap_memory(check);
}

static Channels copied_channels(const Check *check, GLenum type)
{
    switch (type) {
    case GL_COLOR:
        return CHANNELS_COLOR;
    case GL_DEPTH:
        return CHANNEL_DEPTH;
    case GL_STENCIL:
        return CHANNEL_STENCIL;
    case GL_DEPTH_STENCIL:
        return has(check, &packed_depth_stencil) ? CHANNEL_DEPTH | CHANNEL_STENCIL : 0;
    case GL_DEPTH_STENCIL_TO_RGBA_NV:
    case GL_DEPTH_STENCIL_TO_BGRA_NV:
        return has(check, &depth_to_color) ? CHANNEL_DEPTH | CHANNEL_STENCIL : 0;
    default:
        return 0;
    }
}

static void check_copy_pixels(Check *check)
{
    Source source = source_in_arguments(check);
    Side draw = draw_side(check->context);
    GLenum type = arg_uint(check, ARG_type);
    source.channels = copied_channels(check, type);
    if (!source.channels)
        report(check, RULE_PIXELS_COPY_TYPE, "type %s names no buffer that %s can copy", enum_text(type).text,
               check->target->name);
    bool readable = check_source(check, &source);
    bool to_color = type == GL_DEPTH_STENCIL_TO_RGBA_NV || type == GL_DEPTH_STENCIL_TO_BGRA_NV;
    if (check_complete(check, &draw) && !to_color)
        check_depth_stencil_present(check, &draw, source.channels);
    if (readable && source.color.known && format_is_integer(&source.color.format)) {
        report(check, RULE_PIXELS_INTEGER, "the read buffer of %s is %s, and integers cannot be drawn",
               side_text(&source.side).text, plane_text(&source.color).text);
        mention_plane(check, &source.color);
    }
    if (readable && !has_error(check))
        check_source_bounds(check, &source);
}

const Handler framebuffer_pixel_handlers[] = {
    {FOR(FN_glReadPixels, FN_glReadnPixels), check_read_pixels},
    {FOR(FN_glDrawPixels), check_draw_pixels, .compile = check_drawn_memory},
    {FOR(FN_glBitmap), check_bitmap, .compile = check_bitmap_memory},
    {FOR(FN_glCopyPixels), check_copy_pixels},
    {0},
};
