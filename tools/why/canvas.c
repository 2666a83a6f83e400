#include "tools/why/canvas.h"

#include <inttypes.h>

ImageKey key_of_object(const void *object, int level, int layer)
{
    const Object *named = object;
    return named ? (ImageKey){named->created_at, named->kind, named->name, level, layer} : (ImageKey){0};
}

static ImageKey key_of_attachment(const Attachment *attachment)
{
    return key_of_object(attached_object(attachment), attachment->level,
                         attachment->layer + attachment->face);
}

ImageKey key_of_buffer(const Framebuffer *framebuffer, const Surface *surface, GLenum buffer)
{
    GLenum slot = buffer - GL_COLOR_ATTACHMENT0;
    if (framebuffer->object.name)
        return slot < MAX_COLOR_ATTACHMENTS ? key_of_attachment(&framebuffer->attachments[slot])
                                            : (ImageKey){0};
    if (!surface || buffer == GL_NONE)
        return (ImageKey){0};
    bool is_front = surface->fact.double_buffered && (buffer == GL_FRONT || buffer == GL_FRONT_LEFT);
    return (ImageKey){(uint64_t)surface->fact.id, .layer = is_front};
}

void describe_image(Text *text, const Context *context, ImageKey key)
{
    if (key.kind == OBJECT_NONE) {
        const Surface *surface = context->draw_surface;
        if (surface && (uint64_t)surface->fact.id == key.identity && surface->fact.window)
            text_add(text, "the window");
        else
            text_printf(text, "surface %" PRIu64, key.identity);
        return;
    }
    const Object *object = object_find(context, key.kind, key.name);
    if (object)
        text_add(text, object_text(object).text);
    else
        text_printf(text, "%s %u", object_kind_name(key.kind), key.name);
    if (key.level)
        text_printf(text, " (level %d)", key.level);
}

static void add_depth_and_stencil(Canvas *canvas, const Surface *surface)
{
    const Framebuffer *framebuffer = canvas->framebuffer;
    if (!canvas->is_surface) {
        canvas->depth = key_of_attachment(&framebuffer->attachments[SLOT_DEPTH]);
        canvas->stencil = key_of_attachment(&framebuffer->attachments[SLOT_STENCIL]);
    } else if (surface) {
        ImageKey key = key_of_buffer(framebuffer, surface, GL_BACK);
        canvas->depth = surface->fact.depth_bits ? key : (ImageKey){0};
        canvas->stencil = surface->fact.stencil_bits ? key : (ImageKey){0};
    }
}

Canvas canvas_of(const Context *context, const Framebuffer *framebuffer)
{
    const Surface *surface = context->draw_surface;
    Canvas canvas = {framebuffer, .is_surface = !framebuffer->object.name};
    Extent size = {0};
    if (framebuffer_size(framebuffer, surface ? &surface->fact : NULL, &size))
        canvas.bounds = rect_make(0, 0, size.width, size.height);
    for (int i = 0; i < (canvas.is_surface ? 1 : MAX_CANVAS_COLORS); i++) {
        GLenum buffer = framebuffer->draw_buffers[i];
        ImageKey key = key_of_buffer(framebuffer, surface, buffer);
        if (key.identity)
            canvas.colors[canvas.color_count++] = (CanvasColor){key, i, buffer};
    }
    add_depth_and_stencil(&canvas, surface);
    for (uint32_t slots = framebuffer->attached; slots;) {
        const Attachment *attachment = &framebuffer->attachments[take_slot(&slots)];
        canvas.is_layered |= attachment->layered;
        canvas.has_aliases |= texture_has_aliases(attachment->texture);
    }
    return canvas;
}
