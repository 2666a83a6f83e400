#include "validators/check.h"

static void create(Context *context)
{
    FramebufferState *state = &context->framebuffer;
    state->window = object_create_default(OBJECT_FRAMEBUFFER, sizeof(Framebuffer), NULL);
    state->draw = object_hold(state->window);
    state->read = object_hold(state->window);
}

static void destroy(Context *context)
{
    object_drop(context->framebuffer.draw);
    object_drop(context->framebuffer.read);
    object_drop(context->framebuffer.window);
}

const Family framebuffer_family = {.create = create, .destroy = destroy};
