/* Copies from the read framebuffer into a texture. GL 4.6 compatibility §8.6; ES 3.2 §8.6; ES 2.0 §3.7.2.
 * What they share with glTexImage is in validators/image/, and what they share with other reads is in
 * source.c. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/framebuffer/handlers.h"
#include "validators/framebuffer/read_source.h"
#include "validators/image/calls.h"

/* ES converts less than desktop GL does: it invents no channel, and keeps the type of number. */
static const Feature strict_conversion = {.es = 11};
/* Browsers do convert the floats that extensions give WebGL 1. */
static const Feature strict_numbers = {.es = 11, .webgl = 2};
static const Feature strict_sizes_and_encoding = {.es = 30};
static const Feature feedback_is_error = {.webgl = 1};
static const Feature opengl32_lists = {.gl = 11, .gl_until = 11};

typedef struct Copy {
    Destination to;
    Source from;
    Region region;
    GLenum internal_format;
    const Format *format; /* what the destination has in effect, or null when that is unknown */
    bool sized;           /* the program asked for these very sizes */
} Copy;

static const char *channel_name(Channels channels)
{
    return channels & CHANNEL_RED     ? "red"
           : channels & CHANNEL_GREEN ? "green"
           : channels & CHANNEL_BLUE  ? "blue"
                                      : "alpha";
}

static void mention_copy(Check *check, const Copy *copy)
{
    mention(check, copy->to.texture);
    mention_side(check, &copy->from.side);
    mention_plane(check, &copy->from.color);
}

/* ES 1.1 table 3.9; ES 2.0 table 3.9; ES 3.2 table 8.13. */
static void check_channels(Check *check, const Copy *copy)
{
    const Plane *color = &copy->from.color;
    Channels lacking = format_channels(copy->format) & ~format_channels(&color->format);
    if (!lacking)
        return;
    report(check, RULE_COPY_CHANNEL_MISSING,
           "%s has %s, which the read buffer of %s (%s) lacks and %s does not fill in",
           enum_text(copy->internal_format).text, channel_name(lacking), side_text(&copy->from.side).text,
           plane_text(color).text, check->target->name);
    mention_copy(check, copy);
    if (color->format.base == GL_RGB)
        advise(check, "copy into a GL_RGB or GL_LUMINANCE texture, or give the %s an alpha channel",
               color->attachment ? "attachment" : "surface");
}

/* ES 3.0 §3.8.5; EXT_color_buffer_float; EXT_color_buffer_half_float. */
static bool check_number_type(Check *check, const Copy *copy)
{
    const Plane *color = &copy->from.color;
    if (copy->format->number == color->format.number || !has(check, &strict_numbers))
        return true;
    report(check, RULE_COPY_NUMBER_TYPE,
           "%s is %s, but the read buffer of %s (%s) is %s, and %s does not convert",
           enum_text(copy->internal_format).text, number_type_name(copy->format->number),
           side_text(&copy->from.side).text, plane_text(color).text, number_type_name(color->format.number),
           check->target->name);
    mention_copy(check, copy);
    return false;
}

static bool size_differs(int destination, int source)
{
    return destination && source && destination != source;
}

/* ES 3.0 §3.8.5, whose note on unsized formats leaves a 10-bit source without any. */
static void check_component_sizes(Check *check, const Copy *copy)
{
    const Format *to = copy->format;
    const Format *from = &copy->from.color.format;
    bool differs = size_differs(to->red, from->red) || size_differs(to->green, from->green) ||
                   size_differs(to->blue, from->blue) || size_differs(to->alpha, from->alpha);
    if (copy->sized ? !differs : from->red != 10)
        return;
    report(check, RULE_COPY_COMPONENT_SIZE,
           "%s does not have the component sizes of the read buffer of %s (%s), as %s requires",
           enum_text(copy->internal_format).text, side_text(&copy->from.side).text,
           plane_text(&copy->from.color).text, check->target->name);
    mention_copy(check, copy);
    if (from->internal_format)
        advise(check, "copy into a %s texture, or convert with glBlitFramebuffer",
               enum_text(from->internal_format).text);
}

/* GL 4.6 compatibility §8.6 has this error too, but its reference page and the drivers copy without
 * converting. */
static void check_encoding(Check *check, const Copy *copy, RuleId rule)
{
    const Plane *color = &copy->from.color;
    if (copy->format->srgb == color->format.srgb || color->srgb_optional)
        return;
    report(check, rule, "%s is %s, but the read buffer of %s (%s) is %s",
           enum_text(copy->internal_format).text, copy->format->srgb ? "sRGB" : "linear",
           side_text(&copy->from.side).text, plane_text(color).text, color->format.srgb ? "sRGB" : "linear");
    mention_copy(check, copy);
}

static void check_conversion(Check *check, const Copy *copy)
{
    bool same_numbers =
        check_integer_match(check, &copy->from, copy->internal_format, format_is_integer(copy->format));
    if (!has(check, &strict_conversion))
        return;
    check_channels(check, copy);
    same_numbers = same_numbers && check_number_type(check, copy);
    if (!has(check, &strict_sizes_and_encoding))
        return;
    check_encoding(check, copy, RULE_COPY_SRGB_MISMATCH);
    if (same_numbers)
        check_component_sizes(check, copy);
}

static bool writes_attached_image(const Copy *copy, const Attachment *attachment)
{
    const Texture *texture = copy->to.texture;
    if (!attachment || !texture || attachment->texture != texture || attachment->level != copy->to.level)
        return false;
    if (texture->shape->kind == TEXTURE_CUBE_MAP)
        return attachment->face == (copy->to.dimensions == 3 ? copy->region.z : copy->to.face);
    if (texture->shape->kind == TEXTURE_1D_ARRAY)
        return attachment->layer >= copy->region.y &&
               attachment->layer < (int64_t)copy->region.y + copy->region.height;
    return attachment->layer == copy->region.z;
}

/* GL 4.6 compatibility §9.3.2; WebGL 1.0 "Feedback Loops Between Textures and the Framebuffer". */
static void check_feedback(Check *check, const Copy *copy, RuleId rule)
{
    const Attachment *attachments = copy->from.side.framebuffer->attachments;
    Channels channels = copy->from.channels;
    const Attachment *read = channels & CHANNEL_DEPTH     ? &attachments[SLOT_DEPTH]
                             : channels & CHANNEL_STENCIL ? &attachments[SLOT_STENCIL]
                                                          : copy->from.color.attachment;
    if (!writes_attached_image(copy, read))
        return;
    report(check, rule, "the copy writes level %d of %s, which it also reads, as %s of %s", copy->to.level,
           object_text(copy->to.texture).text, enum_text(read->point).text, side_text(&copy->from.side).text);
    mention(check, copy->to.texture);
    mention_side(check, &copy->from.side);
    note(check, "the texture was attached at call %" PRIu64, read->set_at);
}

/* Microsoft's reference pages for opengl32 forbid what GL 1.1 §5.4 compiles. */
static void check_compiled_copy(Check *check)
{
    if (has(check, &opengl32_lists))
        report(check, RULE_COPY_IN_LIST,
               "the copy goes into a display list, which Windows' own GL 1.1 does not allow");
}

/* No read buffer of the target could match these. ES 3.0 §3.8.5; EXT_color_buffer_float; EXT_render_snorm. */
static bool is_beyond_es(const Target *target, const Format *format)
{
    if (!format_is_color(format) || format->set == FORMATS_SHARED_EXPONENT)
        return true;
    if (format->number == NUMBER_FLOAT)
        return !format_is_color_renderable(target, format_find(GL_RGBA16F)) &&
               !format_is_color_renderable(target, format_find(GL_RGBA32F));
    return format->number == NUMBER_SNORM && !format_is_color_renderable(target, format_find(GL_RGBA8_SNORM));
}

static bool check_destination_format(Check *check, const Copy *copy, const Format *format)
{
    if (!has(check, &strict_conversion) || !is_beyond_es(check->target, format))
        return true;
    report(check, RULE_COPY_DESTINATION_FORMAT, "%s holds %s data, into which %s does not copy",
           enum_text(copy->internal_format).text,
           format_has_depth(format)                 ? "depth"
           : format_has_stencil(format)             ? "stencil"
           : format->set == FORMATS_SHARED_EXPONENT ? "shared-exponent"
                                                    : number_type_name(format->number),
           check->target->name);
    /* As an argument, the format is also an invalid one. */
    if (copy->to.use == USE_COPY_SUB_IMAGE)
        name_codes(check, INVALID_OPERATION);
    mention(check, copy->to.texture);
    return false;
}

/* All the rules that involve the read framebuffer. */
static void check_copy_source(Check *check, Copy *copy)
{
    if (check->context->core.compiling && !check->in_list)
        check_compiled_copy(check);
    copy->from.channels = copy->format ? format_channels(copy->format) : 0;
    if (copy->format && !check_destination_format(check, copy, copy->format))
        copy->from.channels = 0;
    if (!check_source(check, &copy->from))
        return;
    bool converts = copy->format && copy->from.color.known;
    if (converts)
        check_conversion(check, copy);
    if (has(check, &feedback_is_error))
        check_feedback(check, copy, RULE_COPY_FEEDBACK_WEBGL);
    if (has_error(check))
        return;
    check_source_bounds(check, &copy->from);
    if (copy->from.rectangle.width <= 0 || copy->from.rectangle.height <= 0)
        return;
    check_feedback(check, copy, RULE_COPY_FEEDBACK);
    if (converts)
        check_encoding(check, copy, RULE_COPY_SRGB_UNCONVERTED);
}

static Source copied_source(Check *check, const Region *region)
{
    Rectangle rectangle = {arg_int(check, ARG_x), arg_int(check, ARG_y), region->width, region->height};
    return source_of(check, read_side(check->context), rectangle);
}

static void check_copy_image(Check *check)
{
    Copy copy = {0};
    bool found = check_destination(check, USE_COPY, &copy.to);
    Image image = read_image(check);
    copy.region = read_region(check);
    copy.from = copied_source(check, &copy.region);
    copy.internal_format = image.internal_format;
    if (found)
        copy.format = check_definition(check, &copy.to, &image);
    else
        copy.to.texture = NULL;
    /* ES 2.0 refuses a depth format as an argument, and OES_depth_texture does so again with its own code. */
    const Format *asked = format_find(image.internal_format);
    if (found && !copy.format && asked && format_has_depth(asked) && format_is_texture(check->target, asked))
        check_destination_format(check, &copy, asked);
    copy.sized = copy.format && copy.format->kind == FORMAT_SIZED;
    check_copy_source(check, &copy);
    if (found)
        check_definition_habits(check, &copy.to, &image);
}

static void apply_copy_image(Check *check)
{
    Destination to;
    if (find_destination(check, USE_COPY, &to))
        define_image(check, &to, read_image(check));
}

static void check_copy_sub_image(Check *check)
{
    Copy copy = {0};
    bool found = check_destination(check, USE_COPY_SUB_IMAGE, &copy.to);
    copy.region = read_region(check);
    copy.from = copied_source(check, &copy.region);
    const Image *image = found ? check_region(check, &copy.to, &copy.region) : NULL;
    if (image && image->format) {
        copy.internal_format = image->internal_format;
        copy.format = effective_format(check->target, image);
        copy.sized = image->format->kind == FORMAT_SIZED;
    }
    if (!found)
        copy.to.texture = NULL;
    check_copy_source(check, &copy);
}

const Handler copy_handlers[] = {
    {FOR(FN_glCopyTexImage1D, FN_glCopyTexImage2D), check_copy_image, apply_copy_image,
     .compile = check_compiled_copy},
    {FOR(FN_glCopyTextureImage1DEXT, FN_glCopyTextureImage2DEXT, FN_glCopyMultiTexImage1DEXT,
         FN_glCopyMultiTexImage2DEXT),
     check_copy_image, apply_copy_image},
    {FOR(FN_glCopyTexSubImage1D, FN_glCopyTexSubImage2D, FN_glCopyTexSubImage3D), check_copy_sub_image,
     apply_sub_image, .compile = check_compiled_copy},
    {FOR(FN_glCopyTexSubImage3DOES, FN_glCopyTextureSubImage1D, FN_glCopyTextureSubImage2D,
         FN_glCopyTextureSubImage3D, FN_glCopyTextureSubImage1DEXT, FN_glCopyTextureSubImage2DEXT,
         FN_glCopyTextureSubImage3DEXT, FN_glCopyMultiTexSubImage1DEXT, FN_glCopyMultiTexSubImage2DEXT,
         FN_glCopyMultiTexSubImage3DEXT),
     check_copy_sub_image, apply_sub_image},
    {0},
};
