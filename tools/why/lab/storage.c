#include "tools/why/lab/storage.h"

#include <string.h>

#include "api/formats.h"
#include "tools/replay/translate/objects.h"

static GLint attachment_integer(GLenum point, GLenum name)
{
    GLint value = 0;
    REAL(glGetFramebufferAttachmentParameteriv, GL_DRAW_FRAMEBUFFER, point, name, &value);
    return value;
}

static uint8_t bits(const Target *target, GLenum point, GLenum of_attachment, GLenum of_framebuffer)
{
    return (uint8_t)(is_modern(target) ? attachment_integer(point, of_attachment)
                                       : driver_integer(of_framebuffer));
}

static NumberType number_type(const Target *target, GLenum point)
{
    switch (is_modern(target) ? attachment_integer(point, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) : 0) {
    case GL_FLOAT:
        return NUMBER_FLOAT;
    case GL_INT:
        return NUMBER_INT;
    case GL_UNSIGNED_INT:
        return NUMBER_UINT;
    case GL_SIGNED_NORMALIZED:
        return NUMBER_SNORM;
    default:
        return NUMBER_UNORM;
    }
}

/* Of those that every profile can draw to. */
static GLenum format_like(Format wanted, GLenum otherwise)
{
    const Format *each = NULL;
    for (size_t i = 0; (each = format_at(i)); i++) {
        bool is_plain = each->kind == FORMAT_SIZED && each->set != FORMATS_BGRA8 &&
                        (each->green || each->base == GL_RED || !format_is_color(each));
        if (is_plain && each->red == wanted.red && each->green == wanted.green && each->blue == wanted.blue &&
            each->alpha == wanted.alpha && each->depth == wanted.depth && each->stencil == wanted.stencil &&
            each->srgb == wanted.srgb && (each->number == wanted.number || each->base == GL_STENCIL_INDEX))
            return each->internal_format;
    }
    return otherwise;
}

static GLenum color_format(const Target *target, GLenum point, bool is_resolved)
{
    Format wanted = {.number = number_type(target, point),
                     .srgb = is_modern(target) &&
                             attachment_integer(point, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB,
                     .red = bits(target, point, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE, GL_RED_BITS),
                     .green = bits(target, point, GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, GL_GREEN_BITS),
                     .blue = bits(target, point, GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE, GL_BLUE_BITS),
                     .alpha = bits(target, point, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, GL_ALPHA_BITS)};
    GLenum format = format_like(wanted, GL_RGBA8);
    /* Four channels are much quicker to read, and ES cannot draw to GL_SRGB8. It resolves only into the same
     * format, though. */
    if (format == GL_SRGB8 || (format == GL_RGB8 && !is_resolved))
        return wanted.srgb ? GL_SRGB8_ALPHA8 : GL_RGBA8;
    return format;
}

static GLenum depth_stencil_format(const Target *target, const Canvas *canvas)
{
    Format wanted = {0};
    GLenum depth = canvas->is_surface ? GL_DEPTH : GL_DEPTH_ATTACHMENT;
    GLenum stencil = canvas->is_surface ? GL_STENCIL : GL_STENCIL_ATTACHMENT;
    wanted.depth = bits(target, depth, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, GL_DEPTH_BITS);
    wanted.stencil = bits(target, stencil, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, GL_STENCIL_BITS);
    if (wanted.depth)
        wanted.number = number_type(target, depth);
    return wanted.depth || wanted.stencil ? format_like(wanted, GL_DEPTH24_STENCIL8) : GL_NONE;
}

Layout layout_of(const Target *target, const Canvas *canvas)
{
    GLint samples = driver_integer(GL_SAMPLES);
    /* ES cannot blit into samples. A copy that lies the other way up differs in the pixels at edges. */
    Layout layout = {canvas->bounds.width, canvas->bounds.height, target->es ? 0 : samples,
                     canvas->is_surface && target_has_extension(target, EXTENSION_MESA_framebuffer_flip_y),
                     .depth_stencil = depth_stencil_format(target, canvas)};
    for (const CanvasColor *color = canvas->colors; color < canvas->colors + canvas->color_count; color++) {
        GLenum point = !canvas->is_surface ? color->buffer : target->es ? GL_BACK : GL_BACK_LEFT;
        layout.colors[color->index] = color_format(target, point, target->es && samples);
    }
    return layout;
}

/* Returns what to attach. */
static GLuint fit_renderbuffer(GLuint *name, PlayedContext *context, const Layout *layout, GLenum format)
{
    if (!format)
        return 0;
    if (!*name) {
        REAL(glGenRenderbuffers, 1, name);
        objects_reserve(context, OBJECT_RENDERBUFFER, *name);
    }
    REAL(glBindRenderbuffer, GL_RENDERBUFFER, *name);
    if (layout->samples)
        REAL(glRenderbufferStorageMultisample, GL_RENDERBUFFER, layout->samples, format, layout->width,
             layout->height);
    else
        REAL(glRenderbufferStorage, GL_RENDERBUFFER, format, layout->width, layout->height);
    return *name;
}

static void attach_all(Storage *storage, PlayedContext *context, GLenum binding_point)
{
    const Layout *layout = &storage->layout;
    for (int i = 0; i < MAX_CANVAS_COLORS; i++)
        REAL(glFramebufferRenderbuffer, binding_point, GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER,
             fit_renderbuffer(&storage->colors[i], context, layout, layout->colors[i]));
    GLuint both = fit_renderbuffer(&storage->depth_stencil, context, layout, layout->depth_stencil);
    const Format *format = format_find(layout->depth_stencil);
    REAL(glFramebufferRenderbuffer, binding_point, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
         both && format_has_depth(format) ? both : 0);
    REAL(glFramebufferRenderbuffer, binding_point, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
         both && format_has_stencil(format) ? both : 0);
}

bool storage_fit(Storage *storage, PlayedContext *context, const Layout *layout)
{
    if (storage->framebuffer && memcmp(&storage->layout, layout, sizeof *layout) == 0)
        return true;
    if (!storage->framebuffer) {
        REAL(glGenFramebuffers, 1, &storage->framebuffer);
        objects_reserve(context, OBJECT_FRAMEBUFFER, storage->framebuffer);
    }
    GLenum binding_point = draw_binding_point(&context->actual);
    Undo undo = {0};
    UNDO(&undo, glBindRenderbuffer, {GL_RENDERBUFFER}, {(GLuint)driver_integer(GL_RENDERBUFFER_BINDING)});
    change_framebuffer(&undo, binding_point, storage->framebuffer);
    if (layout->is_flipped || storage->layout.is_flipped)
        REAL(glFramebufferParameteriMESA, binding_point, GL_FRAMEBUFFER_FLIP_Y_MESA, layout->is_flipped);
    storage->layout = *layout;
    attach_all(storage, context, binding_point);
    if (is_modern(&context->actual))
        storage_choose_colors(storage, EVERY_COLOR);
    bool is_complete = REAL(glCheckFramebufferStatus, binding_point) == GL_FRAMEBUFFER_COMPLETE;
    undo_all(&undo);
    if (!is_complete)
        storage->layout.width = 0;
    return is_complete;
}

void storage_choose_colors(const Storage *storage, int index)
{
    GLenum buffers[MAX_CANVAS_COLORS] = {GL_NONE};
    int count = 1;
    for (int i = 0; i < MAX_CANVAS_COLORS; i++) {
        if (storage->layout.colors[i] && (index == i || index == EVERY_COLOR)) {
            buffers[i] = GL_COLOR_ATTACHMENT0 + i;
            count = i + 1;
        }
    }
    REAL(glDrawBuffers, count, buffers);
}
