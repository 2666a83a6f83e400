#include "validators/context.h"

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
