#include "validators/framebuffer/planes.h"

#include <inttypes.h>
#include <stdio.h>

#include "validators/format/support.h"
#include "validators/framebuffer/addressing.h"

static Plane attached_plane(const Check *check, const Framebuffer *framebuffer, int slot)
{
    const Attachment *attachment = &framebuffer->attachments[slot];
    const Image *image = attachment_image(attachment);
    const Format *format = attachment->texture ? effective_format(check->target, image) : image->format;
    Plane plane = {.present = framebuffer->attached >> slot & 1, .attachment = attachment};
    plane.known = format && !attachment_is_opaque(attachment);
    if (plane.known)
        plane.format = *format;
    return plane;
}

Plane color_plane(const Check *check, const Side *side, GLenum buffer)
{
    if (side->framebuffer->object.name) {
        int slot = color_attachment_index(buffer);
        return slot >= 0 && slot < MAX_COLOR_ATTACHMENTS ? attached_plane(check, side->framebuffer, slot)
                                                         : (Plane){0};
    }
    if (buffer == GL_NONE || !side->surface)
        return (Plane){0};
    const SurfaceFact *surface = &side->surface->fact;
    GLenum without_alpha = surface->blue_bits ? GL_RGB : surface->green_bits ? GL_RG : GL_RED;
    return (Plane){
        .present = true,
        .known = surface->red_bits > 0,
        .format = {.base = surface->alpha_bits ? GL_RGBA : without_alpha,
                   .kind = FORMAT_SIZED,
                   .number = surface->floating_point ? NUMBER_FLOAT : NUMBER_UNORM,
                   .srgb = surface->srgb,
                   .red = surface->red_bits,
                   .green = surface->green_bits,
                   .blue = surface->blue_bits,
                   .alpha = surface->alpha_bits},
        .srgb_optional = surface->srgb && !check->context->live.es,
    };
}

Plane depth_stencil_plane(const Check *check, const Side *side, int slot)
{
    if (side->framebuffer->object.name)
        return attached_plane(check, side->framebuffer, slot);
    if (!side->surface)
        return (Plane){0};
    uint8_t depth = side->surface->fact.depth_bits;
    uint8_t stencil = side->surface->fact.stencil_bits;
    GLenum base = !stencil ? GL_DEPTH_COMPONENT : depth ? GL_DEPTH_STENCIL : GL_STENCIL_INDEX;
    return (Plane){
        .present = slot == SLOT_DEPTH ? depth : stencil,
        .known = true,
        .format = {.base = base, .kind = FORMAT_SIZED, .depth = depth, .stencil = stencil},
    };
}

bool is_multisampled(const Side *side)
{
    const Framebuffer *framebuffer = side->framebuffer;
    if (!framebuffer->object.name)
        return side->surface && side->surface->fact.samples > 0;
    if (!framebuffer->attached)
        return framebuffer->defaults.samples > 0;
    const Attachment *first = &framebuffer->attachments[__builtin_ctz(framebuffer->attached)];
    return attachment_image(first)->samples > 0 &&
           !(first->renderbuffer && first->renderbuffer->implicit_samples);
}

/* GL 4.6 compatibility §9.4.4; OES_surfaceless_context. */
bool check_complete(Check *check, const Side *side)
{
    Framebuffer *framebuffer = side->framebuffer;
    if (!framebuffer->object.name) {
        if (side->surface)
            return true;
        report(check, RULE_FRAMEBUFFER_UNDEFINED, "the call %s framebuffer 0, but the context has no surface",
               side->role == ROLE_READ ? "reads" : "draws to");
        mention_side(check, side);
        return false;
    }
    Defect defect = framebuffer_defect(check, framebuffer, side->role);
    if (framebuffer->opaque)
        doubt(check);
    if (!defect.kind)
        return !framebuffer->opaque;
    /* Under a target that has no framebuffer objects, the mistake was to bind one. */
    if (has(check, &framebuffer_objects))
        report_defect(check, framebuffer, side->role, defect);
    return false;
}

/* GL 4.6 compatibility §8.6, §18.1.2 and §18.2.2. */
bool check_depth_stencil_present(Check *check, const Side *side, Channels channels)
{
    bool lacks_depth = channels & CHANNEL_DEPTH && !depth_stencil_plane(check, side, SLOT_DEPTH).present;
    bool lacks_stencil =
        channels & CHANNEL_STENCIL && !depth_stencil_plane(check, side, SLOT_STENCIL).present;
    if (!lacks_depth && !lacks_stencil)
        return true;
    report(check, RULE_DEPTH_STENCIL_MISSING, "the call %s %s, but %s has no such buffer",
           side->role == ROLE_READ ? "reads" : "writes", lacks_depth ? "depth" : "stencil",
           side_text(side).text);
    mention_side(check, side);
    return false;
}

void mention_side(Check *check, const Side *side)
{
    const FramebufferState *state = &check->context->framebuffer;
    bool reading = side->role == ROLE_READ;
    uint64_t bound_at = reading ? state->read_bound_at : state->draw_bound_at;
    if (side->framebuffer->object.name)
        mention(check, side->framebuffer);
    if (bound_at && side->framebuffer == (reading ? state->read : state->draw))
        note(check, "framebuffer %u was bound for %s at call %" PRIu64, side->framebuffer->object.name,
             reading ? "reading" : "drawing", bound_at);
}

void mention_plane(Check *check, const Plane *plane)
{
    if (!plane->attachment || !plane->present)
        return;
    const void *object = attached_object(plane->attachment);
    mention(check, object);
    note(check, "%s is %s, whose image was defined at call %" PRIu64,
         enum_text(plane->attachment->point).text, object_text(object).text,
         attachment_image(plane->attachment)->defined_at);
}

ObjectText side_text(const Side *side)
{
    return framebuffer_text(side->framebuffer, side->surface);
}

EnumText plane_text(const Plane *plane)
{
    const Format *format = &plane->format;
    if (format->internal_format)
        return enum_text(format->internal_format);
    EnumText text;
    const char *kind = format->number == NUMBER_FLOAT          ? " float"
                       : format->srgb && !plane->srgb_optional ? " sRGB"
                                                               : "";
    if (format_is_color(format))
        snprintf(text.text, sizeof text.text, "R%d G%d B%d A%d%s", format->red, format->green, format->blue,
                 format->alpha, kind);
    else
        snprintf(text.text, sizeof text.text, "D%d S%d", format->depth, format->stencil);
    return text;
}
