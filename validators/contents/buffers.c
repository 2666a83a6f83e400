#include "validators/contents/buffers.h"

#include "validators/framebuffer/addressing.h"

Part slot_part(const Side *side, int slot)
{
    Aspect aspect = slot == SLOT_DEPTH ? ASPECT_DEPTH : slot == SLOT_STENCIL ? ASPECT_STENCIL : ASPECT_COLOR;
    if (!side->framebuffer->object.name)
        return (Part){.surface = side->surface, .aspect = aspect, .area = EVERYWHERE};
    const Attachment *attachment = &side->framebuffer->attachments[slot];
    /* The views of OVR_multiview are not counted. */
    bool has_all_layers = attachment->layered || attachment->elaborate;
    return (Part){.texture = attachment->texture,
                  .renderbuffer = attachment->renderbuffer,
                  .level = attachment->level,
                  .aspect = aspect,
                  .first_layer = has_all_layers ? 0 : (int64_t)attachment->face + attachment->layer,
                  .layers = !has_all_layers,
                  .area = EVERYWHERE};
}

static bool selects_followed_buffer(const Side *side, GLenum buffer)
{
    bool is_front = buffer == GL_FRONT || buffer == GL_FRONT_LEFT || buffer == GL_FRONT_RIGHT;
    /* A read of these takes the front buffer (GL 4.6 compatibility §18.2.1). */
    bool is_both = buffer == GL_LEFT || buffer == GL_RIGHT || buffer == GL_FRONT_AND_BACK;
    if (is_front || (is_both && side->role == ROLE_READ))
        return side->surface && !side->surface->fact.double_buffered;
    return is_both || buffer == GL_BACK || buffer == GL_BACK_LEFT || buffer == GL_BACK_RIGHT;
}

Part color_part(const Side *side, GLenum buffer)
{
    if (!side->framebuffer->object.name)
        return selects_followed_buffer(side, buffer) ? slot_part(side, 0) : (Part){0};
    int slot = color_attachment_index(buffer);
    return slot >= 0 && slot < MAX_COLOR_ATTACHMENTS ? slot_part(side, slot) : (Part){0};
}

Side addressed_side(const Check *check, Role role)
{
    const Context *context = check->context;
    Framebuffer *framebuffer = role == ROLE_READ ? context->framebuffer.read : context->framebuffer.draw;
    if (role == ROLE_READ && has_arg(check, ARG_readFramebuffer))
        framebuffer = object_named(context, OBJECT_FRAMEBUFFER, arg_uint(check, ARG_readFramebuffer));
    else if (role == ROLE_DRAW && (has_arg(check, ARG_drawFramebuffer) || has_arg(check, ARG_framebuffer)))
        framebuffer = object_named(context, OBJECT_FRAMEBUFFER, subject_name(check));
    return side_of(context, role, framebuffer);
}
