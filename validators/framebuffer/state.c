#include "validators/check.h"

uint32_t framebuffer_drawn_slots(const Framebuffer *framebuffer)
{
    uint32_t slots = 1U << SLOT_DEPTH | 1U << SLOT_STENCIL;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++) {
        GLenum slot = framebuffer->draw_buffers[i] - GL_COLOR_ATTACHMENT0;
        if (slot < MAX_COLOR_ATTACHMENTS)
            slots |= 1U << slot;
    }
    return slots & framebuffer->attached;
}

GLenum slot_point(int slot)
{
    return slot == SLOT_DEPTH     ? GL_DEPTH_ATTACHMENT
           : slot == SLOT_STENCIL ? GL_STENCIL_ATTACHMENT
                                  : GL_COLOR_ATTACHMENT0 + slot;
}

const Image *attachment_image(const Attachment *attachment)
{
    static const Image undefined;
    if (attachment->texture)
        return texture_image(attachment->texture, attachment->face, attachment->level);
    return attachment->renderbuffer ? &attachment->renderbuffer->image : &undefined;
}

bool attachment_is_opaque(const Attachment *attachment)
{
    return attachment->texture ? attachment->texture->opaque
                               : attachment->renderbuffer && attachment->renderbuffer->opaque;
}

bool same_attached_image(const Attachment *a, const Attachment *b)
{
    return attached_object(a) == attached_object(b) && a->level == b->level && a->face == b->face &&
           a->layer == b->layer;
}

const void *attached_object(const Attachment *attachment)
{
    return attachment->texture ? (const void *)attachment->texture : attachment->renderbuffer;
}

static void release_framebuffer(void *object)
{
    Framebuffer *framebuffer = object;
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        object_drop(framebuffer->attachments[slot].texture);
        object_drop(framebuffer->attachments[slot].renderbuffer);
    }
}

Framebuffer *window_framebuffer_create(void)
{
    Framebuffer *framebuffer = object_create_default(OBJECT_FRAMEBUFFER, sizeof *framebuffer, NULL);
    /* Until the program chooses, this also stands for the front buffer of a surface that has no other. */
    framebuffer->read_buffer = framebuffer->draw_buffers[0] = GL_BACK;
    framebuffer->revision = 1;
    return framebuffer;
}

Framebuffer *framebuffer_create(Check *check, GLuint name)
{
    Framebuffer *framebuffer =
        object_create(check, OBJECT_FRAMEBUFFER, name, sizeof *framebuffer, release_framebuffer);
    framebuffer->read_buffer = framebuffer->draw_buffers[0] = GL_COLOR_ATTACHMENT0;
    framebuffer->revision = 1;
    return framebuffer;
}

void framebuffer_changed(Check *check, Framebuffer *framebuffer)
{
    framebuffer->revision++;
    check->context->framebuffer.changes++;
}

void framebuffer_attach(Check *check, Framebuffer *framebuffer, int slot, const Attachment *attachment)
{
    Attachment *place = &framebuffer->attachments[slot];
    Attachment previous = *place;
    *place = *attachment;
    place->set_at = check->call->n;
    object_hold(place->texture);
    object_hold(place->renderbuffer);
    object_drop(previous.texture);
    object_drop(previous.renderbuffer);
    framebuffer->attached &= ~(1U << slot);
    framebuffer->attached |= attached_object(attachment) ? 1U << slot : 0;
    framebuffer_changed(check, framebuffer);
}

Extent attachment_size(const Attachment *attachment)
{
    const Image *image = attachment_image(attachment);
    const TextureTarget *shape = attachment->texture ? attachment->texture->shape : NULL;
    bool one_row = shape && shape->dimensions - shape->array == 1;
    int64_t borders = 2 * (int64_t)image->border;
    return (Extent){image->width - borders, one_row ? 1 : image->height - borders};
}

bool framebuffer_size(const Framebuffer *framebuffer, const SurfaceFact *surface, Extent *size)
{
    if (!framebuffer->object.name) {
        *size = surface ? (Extent){surface->width, surface->height} : (Extent){0};
    } else if (!framebuffer->attached) {
        *size = (Extent){framebuffer->defaults.width, framebuffer->defaults.height};
    } else {
        *size = (Extent){INT32_MAX, INT32_MAX};
    }
    for (uint32_t slots = framebuffer->attached; slots;) {
        const Attachment *attachment = &framebuffer->attachments[take_slot(&slots)];
        if (attachment_is_opaque(attachment))
            return false;
        Extent image = attachment_size(attachment);
        size->width = image.width < size->width ? image.width : size->width;
        size->height = image.height < size->height ? image.height : size->height;
    }
    return !framebuffer->opaque && size->width > 0 && size->height > 0;
}

bool read_framebuffer_size(const Context *context, Extent *size)
{
    const Surface *surface = context->read_surface;
    return framebuffer_size(context->framebuffer.read, surface ? &surface->fact : NULL, size);
}

bool draw_framebuffer_size(const Context *context, Extent *size)
{
    const Surface *surface = context->draw_surface;
    return framebuffer_size(context->framebuffer.draw, surface ? &surface->fact : NULL, size);
}
