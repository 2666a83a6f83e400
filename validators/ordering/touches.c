#include "validators/ordering/touches.h"

void touch_buffer(Check *check, Buffer *buffer, Span span, Touch touch, TouchVisitor *visit)
{
    if (!buffer)
        return;
    touch.object = &buffer->object;
    touch.portion = (Portion){span_common(span, (Span){0, buffer->size}), WHOLE_SPAN};
    if (touch.grain > touch.portion.span.size)
        touch.grain = touch.portion.span.size;
    if (touch.portion.span.size)
        visit(check, &touch);
}

void touch_texture(Check *check, Texture *texture, Portion portion, Touch touch, TouchVisitor *visit)
{
    if (!texture)
        return;
    if (texture->shape->kind == TEXTURE_BUFFER) {
        touch_buffer(check, texture->buffer.buffer, range_span(&texture->buffer), touch, visit);
        return;
    }
    touch.object = texture->parent ? &texture->parent->object : &texture->object;
    touch.portion = texture->parent ? (Portion){span_inside(texture->parent_levels, portion.span),
                                                span_inside(texture->parent_layers, portion.layers)}
                                    : portion;
    visit(check, &touch);
}

void touch_attachments(Check *check, const Framebuffer *framebuffer, uint32_t slots, Access access,
                       TouchVisitor *visit)
{
    for (slots &= framebuffer ? framebuffer->attached : 0; slots;) {
        const Attachment *attachment = &framebuffer->attachments[take_slot(&slots)];
        Touch touch = {.access = access, .barriers = GL_FRAMEBUFFER_BARRIER_BIT, .point = attachment->point};
        if (attachment->renderbuffer) {
            touch.object = &attachment->renderbuffer->object;
            touch.portion = WHOLE_PORTION;
            visit(check, &touch);
            continue;
        }
        Span layer = {(int64_t)attachment->layer + attachment->face, 1};
        touch_texture(check, attachment->texture,
                      (Portion){{attachment->level, 1}, attachment->layered ? WHOLE_SPAN : layer}, touch,
                      visit);
    }
}

Text touch_text(const Check *check, const Touch *touch)
{
    Text text = {0};
    bool draws = function_has_uses(check->call->function);
    text_printf(&text, "the %s %s %s",
                check->does->effect == EFFECT_DISPATCH ? "dispatch"
                : draws                                ? "draw"
                                                       : "call",
                touch->object->kind == OBJECT_PROGRAM ? "runs"
                : touch->access & ACCESS_READS        ? "reads"
                : touch->access & ACCESS_WRITES       ? "writes"
                                                      : "uses",
                object_text(touch->object).text);
    if (touch->use)
        text_printf(&text, " %s %s",
                    touch->use->via & (VIA_COMMANDS | VIA_INDICES | VIA_ATTRIBUTE) ? "for" : "through",
                    use_text(touch->use).text);
    else if (touch->point)
        text_printf(&text, " through %s", enum_text(touch->point).text);
    return text;
}
